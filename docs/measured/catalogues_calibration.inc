===========  =================  =====  ================
Probability  Detached binaries  Mean   Catalogue agrees
===========  =================  =====  ================
0 to 0.5     24                 0.153  12.5%
0.5 to 0.7   65                 0.615  58.5%
0.7 to 0.9   168                0.822  81.5%
0.9 to 0.99  286                0.956  90.2%
0.99 to 1    251                0.998  97.6%
===========  =================  =====  ================

Over 0.9, the catalogue agrees with 89.4% of 216 in ASAS, 96.1% of 181 in Catalina, 90.0% of 20 in Gaia DR3, 100.0% of 117 in Kepler.
