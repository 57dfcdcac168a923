==========================  =====  ========  ========  ============  ========  ==============  =================
Noise                       Found  Period    Time      Next transit  Duration  Ratio of radii  Bias of the ratio
==========================  =====  ========  ========  ============  ========  ==============  =================
Kepler quarters             160    68%, 97%  67%, 92%  69%, 98%      71%, 92%  94%, 100%       +0.7%
Spotted stars               160    68%, 96%  74%, 98%  66%, 96%      74%, 93%  96%, 100%       +0.3%
Shuffled ASAS and Catalina  129    64%, 98%  65%, 91%  64%, 96%      61%, 92%  88%, 100%       +2.4%
MACHO quasars               152    67%, 90%  69%, 90%  68%, 90%      61%, 92%  89%, 99%        +1.6%
Gaia-like, heavy tails      82     63%, 91%  63%, 91%  61%, 94%      61%, 96%  90%, 98%        +5.8%
All                         683    66%, 95%  68%, 93%  66%, 95%      66%, 93%  92%, 100%       +1.8%
==========================  =====  ========  ========  ============  ========  ==============  =================

Each pair is the share of true values within one stated error, and within two. Normal errors give 68% and 95%.
The bias is for impact parameters under 0.7.
