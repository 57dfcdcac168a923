==========================  =====  ========  ========  ============  ========  ==============  =================
Noise                       Found  Period    Time      Next transit  Duration  Ratio of radii  Bias of the ratio
==========================  =====  ========  ========  ============  ========  ==============  =================
Kepler quarters             160    68%, 97%  68%, 92%  70%, 97%      68%, 92%  78%, 98%        +2.1%
Spotted stars               159    67%, 94%  72%, 96%  65%, 96%      71%, 92%  78%, 96%        +1.5%
Shuffled ASAS and Catalina  126    60%, 96%  56%, 88%  63%, 97%      60%, 90%  65%, 92%        +2.9%
MACHO quasars               152    64%, 89%  68%, 91%  68%, 88%      63%, 90%  68%, 91%        +2.8%
Gaia-like, heavy tails      82     66%, 91%  67%, 87%  65%, 94%      68%, 94%  77%, 98%        +3.8%
All                         679    65%, 94%  66%, 91%  67%, 94%      66%, 92%  73%, 95%        +2.5%
==========================  =====  ========  ========  ============  ========  ==============  =================

Each pair is the share of true values within one stated error, and within two. Normal errors give 68% and 95%.
The bias is for impact parameters under 0.7.
