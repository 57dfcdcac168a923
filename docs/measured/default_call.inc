======================  ==============  ===========  ===========  ===============  =======  ======  ===========
Real stars              No options (s)  Version 0.2  Two workers  0.4 to 50 d (s)  astropy  GERBLS  wotan + TLS
======================  ==============  ===========  ===========  ===============  =======  ======  ===========
Gaia (40)               0.22            1.2x         1.1x         0.18             13.6x    1.2x
ASAS and Catalina (40)  0.42            5.2x         1.2x         0.33             42.5x    2.1x
Kepler quarters (24)    0.39            0.7x         1.1x         0.34             1.1x     0.0x    5.3x
TESS sectors (12)       0.56            0.7x         1.0x         0.50             13.7x    0.1x    55.0x
======================  ==============  ===========  ===========  ===============  =======  ======  ===========

A ratio is the other's time over ours. The peers search 0.4 to 50 d, or to half the baseline,
and give a periodogram and no verdict.
On a two-minute TESS sector, with lightkurve's durations, ``power`` runs at 0.2x astropy's speed.

AMD EPYC (znver3), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3, gerbls 0.8.1.
