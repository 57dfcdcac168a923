==========================  ===========  ========  =====  ===================  ============
Stars                       Method       ROC area  Found  At the right period  Period first
==========================  ===========  ========  =====  ===================  ============
Gaia-like, Gaussian         SR           0.988     95.0%  27.5%                27.5%
Gaia-like, heavy tails      SR           0.904     66.0%  19.5%                20.0%
Spotted stars               SR           0.496     2.5%   0.0%                 0.0%
Spotted stars               wotan + TLS  0.570     5.0%   5.0%                 10.0%
Kepler quarters             SR           0.588     2.0%   0.0%                 40.5%
Kepler quarters             wotan + TLS  0.952     82.5%  79.0%                89.5%
Shuffled ASAS and Catalina  SR           0.778     11.7%  0.0%                 30.0%
MACHO quasars               SR           0.498     3.7%   0.0%                 1.9%
==========================  ===========  ========  =====  ===================  ============

wotan 2.1.1, transitleastsquares 2.0.4.
