==================================  =======  ==============  ===============  ===========  ==========  ===============
Light curve                         Seconds  Against GERBLS  Against astropy  Two workers  All stages  All periods (s)
==================================  =======  ==============  ===============  ===========  ==========  ===============
65 visits in three bands, 1000 d    0.084    2.4x            34x              0.91x        0.96        0.09
300 samples in 3000 d               0.228    2.9x            44x              1.35x        0.95        0.49
1000 samples in 2000 d              0.188    2.2x            41x              1.49x        1.05        0.56
Kepler, 1460 d                      0.258    1.1x            310x             1.38x        1.13        0.43
Two TESS sectors, five years apart  0.154    2.6x            292x             1.43x        1.01        0.24
==================================  =======  ==============  ===============  ===========  ==========  ===============

From 100 to 100,000 samples, each tenfold step multiplies the time by 1.4, 1.0, 3.1.
Ten times the baseline multiplies it by 7.4.

AMD EPYC (znver4), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3, gerbls 0.8.1.
