========================  ======  =========  ========  ============  ======
Stars                     Number  Eclipsing  Variable  Period first  Listed
========================  ======  =========  ========  ============  ======
ASAS, close               125     70.4%      25.6%     87.2%         91.2%
Catalina, close           100     78.0%      19.0%     93.0%         96.0%
Gaia DR3, close           12      100.0%     0.0%      100.0%        100.0%
OGLE-II, close            101     85.1%      14.9%
Catalina, compact         21      23.8%      57.1%     38.1%         71.4%
SuperWASP, constant       7       14.3%      14.3%
ASAS, detached            300     99.7%      0.0%      85.7%         98.7%
Catalina, detached        300     99.3%      0.7%      87.7%         96.3%
Gaia DR3, detached        61      91.8%      0.0%      77.0%         90.2%
Kepler, detached          129     98.4%      1.6%      96.7%         99.2%
OGLE-II, detached         84      98.8%      1.2%
SuperWASP, detached       10      80.0%      0.0%      40.0%         80.0%
K2, no known signal       30      0.0%       56.7%
ASAS, not eclipsing       150     1.3%       98.0%
Catalina, not eclipsing   250     2.0%       88.8%
Gaia DR3, not eclipsing   79      0.0%       89.9%
Hipparcos, not eclipsing  100     4.0%       62.0%
MACHO, not eclipsing      27      0.0%       11.1%
OGLE-II, not eclipsing    75      0.0%       98.7%
Stripe 82, not eclipsing  30      0.0%       100.0%
VVV, not eclipsing        25      0.0%       100.0%
All, shuffled             489     1.4%       0.0%
========================  ======  =========  ========  ============  ======

Of the 48 detached binaries whose period GCVS confirms, 100.0% have it first.
Of all 736 stars that do not eclipse, 1.5% are called eclipsing.
