==================================  =======  ==============  ===============  ===========  ==========  ===============
Light curve                         Seconds  Against GERBLS  Against astropy  Two workers  All stages  All periods (s)
==================================  =======  ==============  ===============  ===========  ==========  ===============
65 visits in three bands, 1000 d    0.063    2.7x            31x              1.00x        1.01        0.07
300 samples in 3000 d               0.166    3.2x            41x              1.55x        0.99        0.32
1000 samples in 2000 d              0.147    2.4x            41x              1.55x        1.02        0.43
Kepler, 1460 d                      0.185    1.4x            336x             1.34x        1.16        0.34
Two TESS sectors, five years apart  0.109    3.0x            424x             1.11x        0.99        0.21
==================================  =======  ==============  ===============  ===========  ==========  ===============

From 100 to 100,000 samples, each tenfold step multiplies the time by 1.5, 1.0, 3.2.
Ten times the baseline multiplies it by 8.1.

AMD EPYC (znver4), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3, gerbls 0.8.1.
