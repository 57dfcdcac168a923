========================  ======  =========  ========  =====  ============  ======  ============
Stars                     Number  Eclipsing  Variable  None   Period first  Listed  GERBLS first
========================  ======  =========  ========  =====  ============  ======  ============
ASAS, close               125     69.6%      25.6%     4.0%   87.2%         88.8%   21.9%
Catalina, close           100     80.0%      17.0%     3.0%   88.0%         91.0%   16.0%
Catalina, compact         21      28.6%      57.1%     14.3%  23.8%         38.1%   20.0%
ASAS, detached            300     99.0%      0.7%      0.0%   85.0%         98.0%   37.3%
Catalina, detached        300     98.3%      1.7%      0.0%   88.0%         96.7%   34.7%
ASAS, not eclipsing       150     0.7%       98.7%     0.7%
Catalina, not eclipsing   250     2.0%       83.6%     14.4%
Hipparcos, not eclipsing  100     2.0%       63.0%     35.0%
Stripe 82, not eclipsing  30      3.3%       90.0%     6.7%
All, shuffled             489     4.3%       0.0%      95.7%
========================  ======  =========  ========  =====  ============  ======  ============

Of the 48 detached binaries whose period GCVS confirms, 97.9% have it first.
Of all stars that do not eclipse, 1.7% are called eclipsing.
