=======================  =========  =======  ================  ============
Light curve              Samples    Seconds  Peak memory (MB)  Planet found
=======================  =========  =======  ================  ============
Kepler                   69,042     0.77     105               yes
Ten times as often       690,414    2.20     398               yes
Ten times as long        690,758    10.29    1018              yes
A year of TESS at 200 s  152,409    1.02     99                yes
The same at 20 s         1,524,095  0.82     283               yes
=======================  =========  =======  ================  ============

AMD EPYC (znver3), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3.
