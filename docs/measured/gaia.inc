===============  =======  ====================
Known period     Planets  Sum of probabilities
===============  =======  ====================
First            16       8
Among the five   24       15
First in GERBLS  7
===============  =======  ====================

Of these 91 stars, 5 are called eclipsing.
