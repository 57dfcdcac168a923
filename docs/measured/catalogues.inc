========================  ======  =========  ========  ============  ======  ======
Stars                     Number  Eclipsing  Variable  Period first  Listed  GERBLS
========================  ======  =========  ========  ============  ======  ======
ASAS, close               125     68.0%      28.0%     86.4%         91.2%   21.9%
Catalina, close           100     77.0%      20.0%     91.0%         96.0%   16.0%
Gaia DR3, close           12      91.7%      0.0%      91.7%         91.7%
OGLE-II, close            101     85.1%      14.9%
Catalina, compact         21      23.8%      57.1%     38.1%         71.4%   0.0%
SuperWASP, constant       7       14.3%      0.0%
ASAS, detached            300     100.0%     0.0%      85.0%         98.7%   37.3%
Catalina, detached        300     99.0%      0.7%      88.3%         97.0%   34.7%
Gaia DR3, detached        61      83.6%      0.0%      65.6%         80.3%
Kepler, detached          129     99.2%      0.8%      97.6%         99.2%
OGLE-II, detached         84      97.6%      2.4%
SuperWASP, detached       10      80.0%      0.0%      10.0%         70.0%
K2, no known signal       30      10.0%      50.0%
ASAS, not eclipsing       150     0.0%       99.3%
Catalina, not eclipsing   250     1.2%       85.2%
Gaia DR3, not eclipsing   79      0.0%       86.1%
Hipparcos, not eclipsing  100     2.0%       62.0%
MACHO, not eclipsing      27      0.0%       3.7%
OGLE-II, not eclipsing    75      0.0%       100.0%
Stripe 82, not eclipsing  30      0.0%       96.7%
VVV, not eclipsing        25      0.0%       100.0%
All, shuffled             489     1.6%       0.0%
========================  ======  =========  ========  ============  ======  ======

Of the 48 detached binaries whose period GCVS confirms, 97.9% have it first.
Of all 736 stars that do not eclipse, 0.7% are called eclipsing.
