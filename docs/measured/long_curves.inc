=======================  =========  =======  ================  ============
Light curve              Samples    Seconds  Peak memory (MB)  Planet found
=======================  =========  =======  ================  ============
Kepler                   69,042     1.11     97                yes
Ten times as often       690,414    3.19     400               yes
Ten times as long        690,758    13.55    1182              yes
A year of TESS at 200 s  152,409    0.54     90                yes
The same at 20 s         1,524,095  0.94     267               yes
=======================  =========  =======  ================  ============

AMD EPYC (znver5), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3.
