==========================  =====  ========  ========  ============  ========  ==============  =================
Noise                       Found  Period    Time      Next transit  Duration  Ratio of radii  Bias of the ratio
==========================  =====  ========  ========  ============  ========  ==============  =================
Kepler quarters             160    67%, 95%  65%, 91%  68%, 96%      68%, 92%  94%, 100%       +0.7%
Spotted stars               160    66%, 95%  70%, 96%  64%, 94%      71%, 93%  96%, 100%       +0.3%
Shuffled ASAS and Catalina  129    62%, 97%  60%, 91%  61%, 97%      62%, 92%  88%, 100%       +2.4%
MACHO quasars               152    64%, 88%  69%, 90%  68%, 88%      59%, 90%  89%, 99%        +1.6%
Gaia-like, heavy tails      82     65%, 91%  61%, 93%  65%, 91%      62%, 93%  90%, 98%        +5.8%
All                         683    65%, 93%  66%, 92%  65%, 93%      65%, 92%  92%, 100%       +1.8%
==========================  =====  ========  ========  ============  ========  ==============  =================

Each pair is the share of true values within one stated error, and within two. Normal errors give 68% and 95%.
The bias is for impact parameters under 0.7.
