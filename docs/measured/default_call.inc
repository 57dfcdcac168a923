======================  ==============  ===========  ===========  ===============  =======  ======  ===========
Real stars              No options (s)  Version 0.2  Two workers  0.4 to 50 d (s)  astropy  GERBLS  wotan + TLS
======================  ==============  ===========  ===========  ===============  =======  ======  ===========
Gaia (40)               0.08            1.7x         1.1x         0.08             26x      2x
ASAS and Catalina (40)  0.12            6.4x         1.2x         0.11             91x      4.4x
Kepler quarters (24)    0.15            0.86x        1x           0.16             2.2x     0.036x  7.9x
TESS sectors (12)       0.22            0.97x        1x           0.24             18x      0.15x   72x
======================  ==============  ===========  ===========  ===============  =======  ======  ===========

A ratio is the other's time over ours. The peers search 0.4 to 50 d, or to half the baseline,
and give a periodogram and no verdict.

On 7 two-minute TESS sectors that were not detrended, with lightkurve's periods and durations,
``power`` runs at 2.1 to 4.2 times astropy's speed, and the median is 3.8.

AMD EPYC (znver5), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3, gerbls 0.8.1.
