======================  ==============  ===========  ===========  ===============  =======  ======  ===========
Real stars              No options (s)  Version 0.2  Two workers  0.4 to 50 d (s)  astropy  GERBLS  wotan + TLS
======================  ==============  ===========  ===========  ===============  =======  ======  ===========
Gaia (40)               0.23            1.1x         1.1x         0.19             17x      1.2x
ASAS and Catalina (40)  0.40            5.3x         1.3x         0.32             53x      2.1x
Kepler quarters (24)    0.41            0.64x        1.1x         0.38             1.1x     0.017x  5.7x
TESS sectors (12)       0.68            0.63x        1.1x         0.58             10x      0.088x  43x
======================  ==============  ===========  ===========  ===============  =======  ======  ===========

A ratio is the other's time over ours. The peers search 0.4 to 50 d, or to half the baseline,
and give a periodogram and no verdict.

On 7 two-minute TESS sectors that were not detrended, with lightkurve's durations,
``power`` runs at 0.3 to 1.2 times astropy's speed.

AMD EPYC (znver3), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3, gerbls 0.8.1.
