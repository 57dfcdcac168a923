=================  =======  =====  ============  ====  =====  ===============
Survey             Signals  False  ``controls``  Kept  False  Of the best cut
=================  =======  =====  ============  ====  =====  ===============
SuperWASP's field  92       24%    1.0           37    5.4%   71%
\                                  0.5           36    4.2%   70%
\                                  0.2           0            0%
Gaia's cadences    117      44%    1.0           15    6.7%   93%
\                                  0.5           0            0%
\                                  0.2           0            0%
Kepler quarters    228      56%    1.0           100   5.0%   123%
\                                  0.5           101   7.4%   121%
\                                  0.2           98    10.4%  114%
=================  =======  =====  ============  ====  =====  ===============

Under 1.0, a row is the mean over the distinct sets of controls of that share.
