==================================  =======  ==============  ===============  ===========  ==========  ===============
Light curve                         Seconds  Against GERBLS  Against astropy  Two workers  All stages  All periods (s)
==================================  =======  ==============  ===============  ===========  ==========  ===============
65 visits in three bands, 1000 d    0.094    2.3x            18x              1.11x        1.02        0.08
300 samples in 3000 d               0.067    10.1x           128x             0.97x        0.98        0.28
1000 samples in 2000 d              0.123    3.7x            57x              1.28x        1.03        0.29
Kepler, 1460 d                      0.271    1.2x            273x             1.13x        0.96        0.40
Two TESS sectors, five years apart  0.117    3.4x            411x             1.07x        1.08        0.18
==================================  =======  ==============  ===============  ===========  ==========  ===============

From 100 to 100,000 samples, each tenfold step multiplies the time by 1.0, 1.2, 7.1.
Ten times the baseline multiplies it by 5.5.

AMD EPYC (znver3), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3, gerbls 0.8.1.
