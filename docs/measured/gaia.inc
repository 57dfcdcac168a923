==============  =======  ====================
Known period    Planets  Sum of probabilities
==============  =======  ====================
First           9        9
Among the five  22       16
==============  =======  ====================

Of these 91 stars, 29 are called eclipsing.
