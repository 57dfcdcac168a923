===========  =======  ======  ================================
Planets of   SNR      Number  Called a transit at their period
===========  =======  ======  ================================
Kepler       over 10  64      98.4%
Kepler       7 to 10  29      82.8%
K2 and TESS  over 10  15      93.3%
===========  =======  ======  ================================

Of their 154 hosts, 0.6% are given a binary.
