===============  =======  ====================
Known period     Planets  Sum of probabilities
===============  =======  ====================
First            13       9
Among the five   20       17
First in GERBLS  7
===============  =======  ====================

Of these 91 stars, 31 are called eclipsing.
