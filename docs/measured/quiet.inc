======================  ==========  ======
Stars                   Detections  Kept
======================  ==========  ======
Gaia-like, Gaussian     103         100.0%
Gaia-like, heavy tails  59          100.0%
Gaia's real stars       95          100.0%
======================  ==========  ======

Of 120 constant Gaia-like stars, half of them with heavy tails, 90% are skipped. With reading and writing they
take 13 ms each in place of 106 ms, which is 8.3 times less. For 1e9 such stars that is
3,600 core-hours in place of 29,000.
