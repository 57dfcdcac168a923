======================  ==========  ======
Stars                   Detections  Kept
======================  ==========  ======
Gaia-like, Gaussian     99          100.0%
Gaia-like, heavy tails  61          100.0%
Gaia's real stars       97          100.0%
======================  ==========  ======

Of 120 constant Gaia-like stars, half of them with heavy tails, 90% are skipped. With reading and writing they
take 9 ms each in place of 54 ms, which is 6.1 times less. For 1e9 such stars that is
2,400 core-hours in place of 15,000.
