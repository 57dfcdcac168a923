=================  ==============  ===============  =======  ======  ===========
Real stars         No options (s)  0.4 to 50 d (s)  astropy  GERBLS  wotan + TLS
=================  ==============  ===============  =======  ======  ===========
Gaia               0.09            0.09             25x      1.5x
ASAS and Catalina  0.11            0.09             110x     4.1x
Kepler quarters    0.08            0.09             1.7x     0.05x   7.5x
TESS sectors       0.18            0.16             21x      0.19x   54x
=================  ==============  ===============  =======  ======  ===========

AMD EPYC (znver5), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3, gerbls 0.8.1, wotan 2.1.1, transitleastsquares 2.0.4.
