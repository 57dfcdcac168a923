==================================  =======  ==============  ===============  ===========  ==========  ===============
Light curve                         Seconds  Against GERBLS  Against astropy  Two workers  All stages  All periods (s)
==================================  =======  ==============  ===============  ===========  ==========  ===============
65 visits in three bands, 1000 d    0.153    1.5x            13x              0.95x        1.01        0.15
300 samples in 3000 d               0.294    2.6x            33x              1.25x        0.99        0.51
1000 samples in 2000 d              0.244    1.8x            31x              1.28x        1.04        0.59
Kepler, 1460 d                      0.414    0.8x            176x             1.03x        1.01        0.70
Two TESS sectors, five years apart  0.307    1.4x            182x             0.93x        0.96        0.44
==================================  =======  ==============  ===============  ===========  ==========  ===============

From 100 to 100,000 samples, each tenfold step multiplies the time by 1.1, 0.9, 6.4.
Ten times the baseline multiplies it by 5.7.

AMD EPYC (znver3), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3, gerbls 0.8.1.
