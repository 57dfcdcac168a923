======================  ==============  ===========  ===========  ===============  =======  ======  ===========
Real stars              No options (s)  Version 0.2  Two workers  0.4 to 50 d (s)  astropy  GERBLS  wotan + TLS
======================  ==============  ===========  ===========  ===============  =======  ======  ===========
Gaia (40)               0.15            1.6x         1.1x         0.14             19x      1.6x
ASAS and Catalina (40)  0.28            7.8x         1.1x         0.23             68x      2.9x
Kepler quarters (24)    0.28            0.86x        1x           0.27             1.4x     0.023x  8.4x
TESS sectors (12)       0.36            0.87x        1.1x         0.32             17x      0.14x   66x
======================  ==============  ===========  ===========  ===============  =======  ======  ===========

A ratio is the other's time over ours. The peers search 0.4 to 50 d, or to half the baseline,
and give a periodogram and no verdict.

On 7 two-minute TESS sectors that were not detrended, with lightkurve's periods and durations,
``power`` runs at 1.6 to 3.8 times astropy's speed, and the median is 3.4.

AMD EPYC (znver3), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3, gerbls 0.8.1.
