==========================  =====  ========  ========  ============  ========  ==============  =================
Noise                       Found  Period    Time      Next transit  Duration  Ratio of radii  Bias of the ratio
==========================  =====  ========  ========  ============  ========  ==============  =================
Kepler quarters             160    69%, 96%  68%, 91%  71%, 96%      69%, 92%  78%, 98%        +2.1%
Spotted stars               160    68%, 96%  71%, 97%  68%, 97%      72%, 92%  79%, 97%        +1.4%
Shuffled ASAS and Catalina  126    63%, 94%  57%, 88%  65%, 93%      64%, 90%  63%, 92%        +3.0%
MACHO quasars               152    66%, 89%  67%, 92%  68%, 86%      63%, 91%  70%, 91%        +2.8%
Gaia-like, heavy tails      81     67%, 91%  65%, 86%  64%, 93%      67%, 93%  78%, 98%        +3.6%
All                         679    67%, 94%  66%, 92%  68%, 93%      67%, 92%  74%, 95%        +2.5%
==========================  =====  ========  ========  ============  ========  ==============  =================

Each pair is the share of true values within one stated error, and within two. Normal errors give 68% and 95%.
The bias is for impact parameters under 0.7.
