=================  =======  =====  ============  ====  =====  ===============
Survey             Signals  False  ``controls``  Kept  False  Of the best cut
=================  =======  =====  ============  ====  =====  ===============
SuperWASP's field  94       22%    1.0           39    5.1%   71%
\                                  0.5           39    5.1%   71%
\                                  0.2           0            0%
Gaia's cadences    125      46%    1.0           20    20.0%  123%
\                                  0.5           8     17.6%  54%
\                                  0.2           0            0%
Kepler quarters    225      56%    1.0           103   11.7%  118%
\                                  0.5           105   16.2%  114%
\                                  0.2           97    10.9%  113%
=================  =======  =====  ============  ====  =====  ===============

Under 1.0, a row is the mean over the distinct sets of controls of that share.
