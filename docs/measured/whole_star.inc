==================================  =======  ==============  ===============  ===========  ==========  ===============
Light curve                         Seconds  Against GERBLS  Against astropy  Two workers  All stages  All periods (s)
==================================  =======  ==============  ===============  ===========  ==========  ===============
65 visits in three bands, 1000 d    0.057    2.9x            26x              1.01x        1.02        0.06
300 samples in 3000 d               0.040    13.7x           164x             0.89x        0.99        0.18
1000 samples in 2000 d              0.072    4.6x            82x              1.28x        1.03        0.18
Kepler, 1460 d                      0.186    1.3x            249x             0.99x        1.01        0.26
Two TESS sectors, five years apart  0.067    4.3x            522x             0.86x        1.10        0.10
==================================  =======  ==============  ===============  ===========  ==========  ===============

From 100 to 100,000 samples, each tenfold step multiplies the time by 0.9, 1.2, 6.7.
Ten times the baseline multiplies it by 5.8.

AMD EPYC (znver5), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3, gerbls 0.8.1.
