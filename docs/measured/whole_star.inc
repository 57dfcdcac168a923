==================================  =======  ==============  ===============  ===========  ==========  ===============
Light curve                         Seconds  Against GERBLS  Against astropy  Two workers  All stages  All periods (s)
==================================  =======  ==============  ===============  ===========  ==========  ===============
65 visits in three bands, 1000 d    0.060    2.8x            25x              0.97x        1.01        0.06
300 samples in 3000 d               0.042    12.8x           253x             0.88x        1.03        0.19
1000 samples in 2000 d              0.127    3.8x            76x              1.34x        1.03        0.31
Kepler, 1460 d                      0.315    1.1x            350x             1.22x        1.04        0.46
Two TESS sectors, five years apart  0.124    3.5x            335x             1.17x        1.04        0.19
==================================  =======  ==============  ===============  ===========  ==========  ===============

From 100 to 100,000 samples, each tenfold step multiplies the time by 0.9, 1.2, 7.0.
Ten times the baseline multiplies it by 5.7.

AMD EPYC (znver5), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3, gerbls 0.8.1.
