=======================  =========  =======  ================  ============
Light curve              Samples    Seconds  Peak memory (MB)  Planet found
=======================  =========  =======  ================  ============
Kepler                   69,042     0.71     97                yes
Ten times as often       690,414    1.91     402               yes
Ten times as long        690,758    11.73    1188              yes
A year of TESS at 200 s  152,409    0.41     91                yes
The same at 20 s         1,524,095  0.72     268               yes
=======================  =========  =======  ================  ============

AMD EPYC (znver5), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3.
