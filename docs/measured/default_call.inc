=================  ==============  ===============  =======  ======  ===========
Real stars         No options (s)  0.4 to 50 d (s)  astropy  GERBLS  wotan + TLS
=================  ==============  ===============  =======  ======  ===========
Gaia               0.08            0.07             37x      2.3x
ASAS and Catalina  0.09            0.10             130x     5.3x
Kepler quarters    0.13            0.10             1.9x     0.054x  9x
TESS sectors       0.19            0.18             23x      0.22x   58x
=================  ==============  ===============  =======  ======  ===========

AMD EPYC (znver3), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3, gerbls 0.8.1, wotan 2.1.1, transitleastsquares 2.0.4.
