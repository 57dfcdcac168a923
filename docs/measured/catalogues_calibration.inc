===========  =================  =====  ================
Probability  Detached binaries  Mean   Catalogue agrees
===========  =================  =====  ================
0 to 0.5     22                 0.241  36.4%
0.5 to 0.7   58                 0.624  60.3%
0.7 to 0.9   169                0.823  80.5%
0.9 to 0.99  281                0.954  90.7%
0.99 to 1    264                0.998  96.6%
===========  =================  =====  ================

Over 0.9, the catalogue agrees with 89.8% of 216 in ASAS, 96.8% of 185 in Catalina, 87.0% of 23 in Gaia DR3, 98.3% of 118 in Kepler.
