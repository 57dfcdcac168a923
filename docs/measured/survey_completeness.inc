=================  ==========  =====  ============  ======  ============  ======
Survey             Period (d)  Depth  ``fraction``  Was     ``detected``  Was
=================  ==========  =====  ============  ======  ============  ======
SuperWASP's field  0.9         3.00%  19 ± 8        34 ± 3  44 ± 8        42 ± 3
SuperWASP's field  1.7         8.00%  28 ± 10       52 ± 4  64 ± 9        71 ± 3
Gaia's cadences    1.3         1.20%  24 ± 5        28 ± 3  32 ± 6        34 ± 3
Gaia's cadences    2.7         3.00%  22 ± 6        34 ± 3  28 ± 6        51 ± 4
Kepler quarters    2.3         0.02%  23 ± 4        23 ± 3  23 ± 4        24 ± 3
Kepler quarters    9.1         0.06%  65 ± 5        62 ± 3  65 ± 5        62 ± 3
=================  ==========  =====  ============  ======  ============  ======

Shares are in per cent. *Was* is of 200 whole searches for batman's transits.
