===============  =======  ====================
Known period     Planets  Sum of probabilities
===============  =======  ====================
First            13       10
Among the five   20       16
First in GERBLS  7
===============  =======  ====================

Of these 91 stars, 27 are called eclipsing.
