==================================  =======  ==============  ===============  ===========  ==========  ===============
Light curve                         Seconds  Against GERBLS  Against astropy  Two workers  All stages  All periods (s)
==================================  =======  ==============  ===============  ===========  ==========  ===============
65 visits in three bands, 1000 d    0.185    1.4x            10x              0.89x        0.90        0.15
300 samples in 3000 d               0.107    7.3x            91x              0.92x        1.05        0.52
1000 samples in 2000 d              0.241    2.0x            46x              1.23x        1.00        0.64
Kepler, 1460 d                      0.486    0.7x            157x             1.15x        0.97        0.79
Two TESS sectors, five years apart  0.195    2.2x            269x             1.09x        1.05        0.38
==================================  =======  ==============  ===============  ===========  ==========  ===============

From 100 to 100,000 samples, each tenfold step multiplies the time by 1.1, 1.0, 7.2.
Ten times the baseline multiplies it by 5.9.

AMD EPYC (znver3), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3, gerbls 0.8.1.
