========================  ======  =========  ========  ============  ======  ======
Stars                     Number  Eclipsing  Variable  Period first  Listed  GERBLS
========================  ======  =========  ========  ============  ======  ======
ASAS, close               125     68.0%      28.0%     88.0%         92.0%   21.9%
Catalina, close           100     79.0%      18.0%     90.0%         95.0%   16.0%
Gaia DR3, close           12      100.0%     0.0%      100.0%        100.0%
OGLE-II, close            101     83.2%      16.8%
Catalina, compact         21      23.8%      61.9%     42.9%         71.4%   0.0%
SuperWASP, constant       7       14.3%      0.0%
ASAS, detached            300     100.0%     0.0%      84.7%         98.7%   37.3%
Catalina, detached        300     99.0%      0.7%      88.7%         97.3%   34.7%
Gaia DR3, detached        61      93.4%      0.0%      78.7%         90.2%
Kepler, detached          129     98.4%      1.6%      96.7%         99.2%
OGLE-II, detached         84      97.6%      2.4%
SuperWASP, detached       10      80.0%      0.0%      20.0%         70.0%
K2, no known signal       30      6.7%       40.0%
ASAS, not eclipsing       150     0.0%       99.3%
Catalina, not eclipsing   250     2.0%       86.0%
Gaia DR3, not eclipsing   79      0.0%       86.1%
Hipparcos, not eclipsing  100     3.0%       61.0%
MACHO, not eclipsing      27      0.0%       11.1%
OGLE-II, not eclipsing    75      0.0%       100.0%
Stripe 82, not eclipsing  30      0.0%       96.7%
VVV, not eclipsing        25      0.0%       100.0%
All, shuffled             489     1.6%       0.0%
========================  ======  =========  ========  ============  ======  ======

Of the 48 detached binaries whose period GCVS confirms, 97.9% have it first.
Of all 736 stars that do not eclipse, 1.1% are called eclipsing.
