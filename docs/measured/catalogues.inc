========================  ======  =========  ========  =====  ============  ======  ============
Stars                     Number  Eclipsing  Variable  None   Period first  Listed  GERBLS first
========================  ======  =========  ========  =====  ============  ======  ============
ASAS, close               125     70.4%      28.8%     0.8%   90.4%         92.0%   21.9%
Catalina, close           100     74.0%      25.0%     1.0%   92.0%         98.0%   16.0%
Catalina, compact         21      19.0%      61.9%     19.0%  23.8%         47.6%   20.0%
ASAS, detached            300     100.0%     0.0%      0.0%   86.7%         99.0%   37.3%
Catalina, detached        300     100.0%     0.0%      0.0%   89.0%         98.0%   34.7%
ASAS, not eclipsing       150     0.7%       98.0%     1.3%
Catalina, not eclipsing   250     1.6%       90.8%     7.6%
Hipparcos, not eclipsing  100     1.0%       66.0%     33.0%
Stripe 82, not eclipsing  30      0.0%       100.0%    0.0%
All, shuffled             489     0.2%       0.2%      99.6%
========================  ======  =========  ========  =====  ============  ======  ============

Of the 48 detached binaries whose period GCVS confirms, 100.0% have it first.
Of all stars that do not eclipse, 1.1% are called eclipsing.
