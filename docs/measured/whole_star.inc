==================================  =======  ==============  ===============  ===========  ==========  ===============
Light curve                         Seconds  Against GERBLS  Against astropy  Two workers  All stages  All periods (s)
==================================  =======  ==============  ===============  ===========  ==========  ===============
65 visits in three bands, 1000 d    0.074    2.4x            26x              1.11x        1.07        0.09
300 samples in 3000 d               0.176    3.2x            43x              1.38x        1.01        0.37
1000 samples in 2000 d              0.153    2.3x            40x              1.48x        1.00        0.45
Kepler, 1460 d                      0.189    1.4x            324x             1.35x        1.25        0.37
Two TESS sectors, five years apart  0.112    2.9x            398x             1.36x        1.06        0.22
==================================  =======  ==============  ===============  ===========  ==========  ===============

From 100 to 100,000 samples, each tenfold step multiplies the time by 1.5, 1.0, 3.0.
Ten times the baseline multiplies it by 8.0.

AMD EPYC (znver4), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3, gerbls 0.8.1.
