=======================  =========  =======  ================  ============
Light curve              Samples    Seconds  Peak memory (MB)  Planet found
=======================  =========  =======  ================  ============
Kepler                   69,042     2.4      111               yes
Ten times as often       690,414    5.5      427               yes
Ten times as long        690,758    32.3     1311              yes
A year of TESS at 200 s  152,409    1.0      95                yes
The same at 20 s         1,524,095  1.5      272               yes
=======================  =========  =======  ================  ============

AMD EPYC (znver3), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3.
