===========  =================  =====  ================
Probability  Detached binaries  Mean   Catalogue agrees
===========  =================  =====  ================
0 to 0.5     22                 0.241  36.4%
0.5 to 0.7   58                 0.624  60.3%
0.7 to 0.9   168                0.823  81.0%
0.9 to 0.99  282                0.954  90.4%
0.99 to 1    264                0.998  96.6%
===========  =================  =====  ================

Over 0.9, the catalogue agrees with 89.4% of 217 in ASAS, 96.8% of 185 in Catalina, 87.0% of 23 in Gaia DR3, 98.3% of 118 in Kepler.
