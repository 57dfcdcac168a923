==========================  =====  ========  ========  ============  ========  ==============  =================
Noise                       Found  Period    Time      Next transit  Duration  Ratio of radii  Bias of the ratio
==========================  =====  ========  ========  ============  ========  ==============  =================
Kepler quarters             160    68%, 96%  67%, 91%  70%, 96%      68%, 92%  79%, 98%        +2.0%
Spotted stars               159    67%, 95%  72%, 96%  64%, 96%      72%, 93%  79%, 97%        +1.4%
Shuffled ASAS and Catalina  126    60%, 96%  56%, 90%  63%, 95%      60%, 92%  67%, 93%        +2.9%
MACHO quasars               151    66%, 89%  68%, 89%  68%, 90%      63%, 92%  70%, 92%        +2.8%
Gaia-like, heavy tails      83     67%, 96%  65%, 95%  64%, 96%      65%, 94%  77%, 98%        +3.7%
All                         679    66%, 94%  66%, 92%  66%, 95%      66%, 93%  74%, 96%        +2.4%
==========================  =====  ========  ========  ============  ========  ==============  =================

Each pair is the share of true values within one stated error, and within two. Normal errors give 68% and 95%.
The bias is for impact parameters under 0.7.
