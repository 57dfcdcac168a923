=======================  =========  =======  ================  ============
Light curve              Samples    Seconds  Peak memory (MB)  Planet found
=======================  =========  =======  ================  ============
Kepler                   69,042     1.2      100               yes
Ten times as often       690,414    2.9      380               yes
Ten times as long        690,758    19.3     1166              yes
A year of TESS at 200 s  152,409    0.7      84                yes
The same at 20 s         1,524,095  1.1      259               yes
=======================  =========  =======  ================  ============

AMD EPYC (znver3), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3.
