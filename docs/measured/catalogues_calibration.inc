===========  =================  =====  ================
Probability  Detached binaries  Mean   Catalogue agrees
===========  =================  =====  ================
0 to 0.5     23                 0.197  17.4%
0.5 to 0.7   57                 0.614  66.7%
0.7 to 0.9   173                0.819  81.5%
0.9 to 0.99  281                0.955  90.7%
0.99 to 1    260                0.998  96.9%
===========  =================  =====  ================

Over 0.9, the catalogue agrees with 89.8% of 216 in ASAS, 96.7% of 183 in Catalina, 85.7% of 21 in Gaia DR3, 99.1% of 117 in Kepler.
