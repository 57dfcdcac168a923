=======================  ========  ====================  ======================
Light curve              Found     Depth over the truth  Period, time, duration
=======================  ========  ====================  ======================
Dense, no trend          24 of 24  1.002 +/- 0.035       1.1, 1.1, 1.3
Dense, spots of 1%       24 of 24  1.002 +/- 0.039       1.1, 1.0, 1.1
Dense, a step of 2%      24 of 24  0.999 +/- 0.035       1.1, 1.1, 1.3
Dense, pulsation of 1%   24 of 24  1.000 +/- 0.028       1.2, 1.0, 1.0
Sparse, no trend         24 of 24  1.001 +/- 0.046       1.6, 1.2, 0.8
Sparse, seasons of 1%    23 of 24  0.996 +/- 0.049       1.2, 0.8, 1.4
Sparse, drift of 2%      24 of 24  1.011 +/- 0.047       1.4, 1.2, 1.7
Sparse, pulsation of 3%  24 of 24  1.007 +/- 0.043       1.5, 1.4, 1.3
=======================  ========  ====================  ======================

The last column is the root mean square of each miss over its stated error.
