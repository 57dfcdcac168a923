==============  =======  ====================
Known period    Planets  Sum of probabilities
==============  =======  ====================
First           9        9
Among the five  24       16
==============  =======  ====================

Of these 91 stars, 27 are called eclipsing.
