======================  ==========  ======
Stars                   Detections  Kept
======================  ==========  ======
Gaia-like, Gaussian     102         100.0%
Gaia-like, heavy tails  61          100.0%
Gaia's real stars       96          100.0%
======================  ==========  ======

Of 120 constant Gaia-like stars, half of them with heavy tails, 89% are skipped. With reading and writing they
take 24 ms each in place of 162 ms, which is 6.6 times less. For 1e9 such stars that is
6,800 core-hours in place of 45,000.
