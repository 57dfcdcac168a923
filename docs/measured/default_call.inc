======================  ==============  ===========  ===========  ===============  =======  ======  ===========
Real stars              No options (s)  Version 0.2  Two workers  0.4 to 50 d (s)  astropy  GERBLS  wotan + TLS
======================  ==============  ===========  ===========  ===============  =======  ======  ===========
Gaia (40)               0.10            1.7x         1x           0.10             28x      1.9x
ASAS and Catalina (40)  0.16            6.3x         1.2x         0.14             120x     4.4x
Kepler quarters (24)    0.14            0.95x        1x           0.16             2.2x     0.036x  10x
TESS sectors (12)       0.22            1x           1x           0.23             28x      0.17x   85x
======================  ==============  ===========  ===========  ===============  =======  ======  ===========

A ratio is the other's time over ours. The peers search 0.4 to 50 d, or to half the baseline,
and give a periodogram and no verdict.

On 7 two-minute TESS sectors that were not detrended, with lightkurve's periods and durations,
``power`` runs at 2.2 to 4.0 times astropy's speed, and the median is 3.6.

AMD EPYC (znver5), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3, gerbls 0.8.1.
