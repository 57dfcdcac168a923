==================================  =======  ==============  ===============  ===========  ==========  ===============
Light curve                         Seconds  Against GERBLS  Against astropy  Two workers  All stages  All periods (s)
==================================  =======  ==============  ===============  ===========  ==========  ===============
65 visits in three bands, 1000 d    0.060    2.9x            25x              1.03x        1.01        0.06
300 samples in 3000 d               0.040    13.3x           172x             0.87x        1.02        0.19
1000 samples in 2000 d              0.075    4.6x            124x             1.24x        1.03        0.19
Kepler, 1460 d                      0.186    1.4x            278x             1.14x        1.00        0.27
Two TESS sectors, five years apart  0.076    4.3x            566x             0.99x        1.03        0.12
==================================  =======  ==============  ===============  ===========  ==========  ===============

From 100 to 100,000 samples, each tenfold step multiplies the time by 0.9, 1.2, 6.7.
Ten times the baseline multiplies it by 5.8.

AMD EPYC (znver5), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3, gerbls 0.8.1.
