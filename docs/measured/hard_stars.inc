==============================  ============
Star                            Right, of 10
==============================  ============
Young star                      10
Red giant                       10
Ramps at gaps                   10
Nightly offsets                 9
One quiet sector                10
Long transits                   10
Brief orbit of an active star   10
Resonant pair                   10
Wandering times                 10
Diluted sector                  10
White dwarfs                    10
Reflection                      10
Deep eclipses on strong tides   10
Many modes                      10
Dips at random times            10
Planet beside a spot that sets  8
Seven planets                   10
Rows twice                      10
Two reductions                  10
Zeroed frames                   10
Rounded                         10
Saturated                       10
Airmass                         10
Outbursts                       9
Deep drilling                   10
Long dimming                    10
Step between gaps               9
Scattered light                 9
Blue eclipse                    6
Red blend                       10
Grey planet                     10
White dwarf planet              9
==============================  ============

In all, 97% are right.
