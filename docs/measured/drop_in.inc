=======================  ======  =====  ======  ====
Light curves             Number  Least  Median  Most
=======================  ======  =====  ======  ====
Years from space         17      0.5x   1.4x    2.0x
Two-minute TESS sectors  7       1.8x   3.1x    3.5x
HATNet and SuperWASP     47      0.6x   1.2x    1.6x
=======================  ======  =====  ======  ====

AMD EPYC (znver5), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3.
