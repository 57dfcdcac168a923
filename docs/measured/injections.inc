=======================  ========  ====================  ======================
Light curve              Found     Depth over the truth  Period, time, duration
=======================  ========  ====================  ======================
Dense, no trend          24 of 24  0.986 +/- 0.033       1.1, 1.1, 1.0
Dense, spots of 1%       24 of 24  0.988 +/- 0.031       0.9, 0.9, 0.7
Dense, a step of 2%      24 of 24  0.994 +/- 0.033       1.1, 1.1, 1.0
Dense, pulsation of 1%   24 of 24  0.989 +/- 0.028       0.8, 0.8, 0.7
Sparse, no trend         24 of 24  0.976 +/- 0.039       1.6, 1.4, 0.9
Sparse, seasons of 1%    24 of 24  0.971 +/- 0.043       1.2, 0.9, 1.0
Sparse, drift of 2%      24 of 24  0.987 +/- 0.044       1.0, 1.2, 1.2
Sparse, pulsation of 3%  24 of 24  0.978 +/- 0.038       1.5, 1.3, 1.2
=======================  ========  ====================  ======================

The last column is the root mean square of each miss over its stated error.
