======================  ==============  ===========  ===========
Real stars              No options (s)  Version 0.2  Two workers
======================  ==============  ===========  ===========
Gaia (40)               0.08            1.9x         1x
ASAS and Catalina (40)  0.14            7.7x         1.2x
Kepler quarters (24)    0.12            0.98x        1x
TESS sectors (12)       0.18            1x           1.1x
======================  ==============  ===========  ===========

On 7 two-minute TESS sectors that were not detrended, with lightkurve's periods and durations,
``power`` runs at 1.6 to 3.7 times astropy's speed, and the median is 3.4.
