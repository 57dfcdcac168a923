===========  =================  =====  ================
Probability  Detached binaries  Mean   Catalogue agrees
===========  =================  =====  ================
0 to 0.5     24                 0.202  20.8%
0.5 to 0.7   57                 0.615  61.4%
0.7 to 0.9   170                0.818  81.8%
0.9 to 0.99  282                0.955  90.4%
0.99 to 1    261                0.998  96.9%
===========  =================  =====  ================

Over 0.9, the catalogue agrees with 89.9% of 217 in ASAS, 96.7% of 183 in Catalina, 85.7% of 21 in Gaia DR3, 99.1% of 117 in Kepler.
