=======================  =========  =======  ================  ============
Light curve              Samples    Seconds  Peak memory (MB)  Planet found
=======================  =========  =======  ================  ============
Kepler                   69,042     0.62     116               yes
Ten times as often       690,414    1.83     459               yes
Ten times as long        690,758    9.05     1057              yes
A year of TESS at 200 s  152,409    0.34     94                yes
The same at 20 s         1,524,095  0.93     297               yes
=======================  =========  =======  ================  ============

AMD EPYC (znver5), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3.
