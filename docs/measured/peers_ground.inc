==========  ======  ======================  ============
Planets of  Number  First in astropy's BLS  First in TLS
==========  ======  ======================  ============
HATNet      14      12                      12
SuperWASP   9       2                       1
==========  ======  ======================  ============

astropy 8.0.3, wotan 2.1.1, transitleastsquares 2.0.4.
