===========  =================  =====  ================
Probability  Detached binaries  Mean   Catalogue agrees
===========  =================  =====  ================
0 to 0.5     19                 0.169  36.8%
0.5 to 0.7   61                 0.616  62.3%
0.7 to 0.9   168                0.821  80.4%
0.9 to 0.99  284                0.954  90.1%
0.99 to 1    262                0.998  96.9%
===========  =================  =====  ================

Over 0.9, the catalogue agrees with 89.4% of 217 in ASAS, 96.7% of 183 in Catalina, 88.0% of 25 in Gaia DR3, 98.3% of 118 in Kepler.
