========================  ======  =========  ========  ============  ======
Stars                     Number  Eclipsing  Variable  Period first  Listed
========================  ======  =========  ========  ============  ======
ASAS, close               125     71.2%      24.8%     87.2%         91.2%
Catalina, close           100     80.0%      17.0%     93.0%         96.0%
Gaia DR3, close           12      100.0%     0.0%      100.0%        100.0%
OGLE-II, close            101     86.1%      13.9%
Catalina, compact         21      23.8%      57.1%     38.1%         71.4%
SuperWASP, constant       7       0.0%       0.0%
ASAS, detached            300     99.7%      0.0%      85.7%         98.7%
Catalina, detached        300     99.0%      1.0%      87.0%         96.3%
Gaia DR3, detached        61      90.2%      0.0%      75.4%         88.5%
Kepler, detached          129     98.4%      1.6%      96.7%         99.2%
OGLE-II, detached         84      98.8%      1.2%
SuperWASP, detached       10      80.0%      0.0%      40.0%         80.0%
K2, no known signal       30      3.3%       53.3%
ASAS, not eclipsing       150     1.3%       98.0%
Catalina, not eclipsing   250     2.0%       89.2%
Gaia DR3, not eclipsing   79      1.3%       86.1%
Hipparcos, not eclipsing  100     3.0%       64.0%
MACHO, not eclipsing      27      0.0%       11.1%
OGLE-II, not eclipsing    75      0.0%       100.0%
Stripe 82, not eclipsing  30      0.0%       100.0%
VVV, not eclipsing        25      0.0%       100.0%
All, shuffled             489     1.0%       0.0%
========================  ======  =========  ========  ============  ======

Of the 48 detached binaries whose period GCVS confirms, 100.0% have it first.
Of all 736 stars that do not eclipse, 1.5% are called eclipsing.
