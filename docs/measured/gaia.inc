===============  =======  ====================
Known period     Planets  Sum of probabilities
===============  =======  ====================
First            10       9
Among the five   21       16
First in GERBLS  7
===============  =======  ====================

Of these 91 stars, 28 are called eclipsing.
