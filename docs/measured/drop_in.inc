=======================  ======  =====  ======  ====
Light curves             Number  Least  Median  Most
=======================  ======  =====  ======  ====
Years from space         17      0.7x   1.7x    1.9x
Two-minute TESS sectors  7       1.9x   3.2x    3.7x
HATNet and SuperWASP     47      1.0x   1.5x    1.8x
=======================  ======  =====  ======  ====

AMD EPYC (znver5), 2 cores; Python 3.11.7, numba 0.68.1, astropy 8.0.3.
