==================================  =======  ==============  ===============  ===========  ==========  ===============
Light curve                         Seconds  Against GERBLS  Against astropy  Two workers  All stages  All periods (s)
==================================  =======  ==============  ===============  ===========  ==========  ===============
65 visits in three bands, 1000 d    0.099    2.2x            18x              1.08x        1.01        0.08
300 samples in 3000 d               0.069    9.8x            129x             1.01x        1.06        0.28
1000 samples in 2000 d              0.123    3.6x            58x              1.36x        1.01        0.30
Kepler, 1460 d                      0.288    1.1x            246x             1.12x        1.01        0.43
Two TESS sectors, five years apart  0.115    3.5x            430x             1.18x        1.09        0.19
==================================  =======  ==============  ===============  ===========  ==========  ===============

From 100 to 100,000 samples, each tenfold step multiplies the time by 0.9, 1.2, 8.0.
Ten times the baseline multiplies it by 5.9.

AMD EPYC (znver3), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3, gerbls 0.8.1.
