=============================  ============
Star                           Right, of 10
=============================  ============
Young star                     10
Red giant                      7
Ramps at gaps                  10
Nightly offsets                8
One quiet sector               10
Long transits                  10
Brief orbit of an active star  10
Resonant pair                  9
Wandering times                10
Diluted sector                 10
White dwarfs                   10
Reflection                     10
Deep eclipses on strong tides  10
Many modes                     10
Dips at random times           10
=============================  ============

In all, 96% are right.
