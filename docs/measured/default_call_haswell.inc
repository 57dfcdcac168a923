======================  ==============  ===========  ===========
Real stars              No options (s)  Version 0.2  Two workers
======================  ==============  ===========  ===========
Gaia (40)               0.11            1.8x         1.1x
ASAS and Catalina (40)  0.18            7.9x         1.2x
Kepler quarters (24)    0.19            1.1x         1.2x
TESS sectors (12)       0.28            1.1x         1.1x
======================  ==============  ===========  ===========

On 7 two-minute TESS sectors that were not detrended, with lightkurve's periods and durations,
``power`` runs at 2.2 to 4.8 times astropy's speed, and the median is 4.4.
