=======================  ======  =======  =====  =========================
Stars                    Number  Planets  Found  Stars with another signal
=======================  ======  =======  =====  =========================
HATNet, planets          14      14       14     0
SuperWASP, field         354     0        0      9
SuperWASP, planets       9       9        6      0
Planets of 150 to 400 d  16      16       13     0
Under trends             4       6        6      0
Upside down              4       0        0      0
Years from space         17      45       40     3
=======================  ======  =======  =====  =========================
