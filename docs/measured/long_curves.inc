=======================  =========  =======  ================  ============
Light curve              Samples    Seconds  Peak memory (MB)  Planet found
=======================  =========  =======  ================  ============
Kepler                   69,042     0.96     168               yes
Ten times as often       690,414    2.32     632               yes
Ten times as long        690,758    14.97    1576              yes
A year of TESS at 200 s  152,409    0.45     122               yes
The same at 20 s         1,524,095  1.65     374               yes
=======================  =========  =======  ================  ============

AMD EPYC (znver5), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3.
