==========================  ========  ========  ========  ==========  ====
Stars                       Shallow   Middling  Deep      Points off  Cost
==========================  ========  ========  ========  ==========  ====
Gaia-like, Gaussian         9%, 13%   15%, 19%  22%, 39%  10          11
Shuffled ASAS and Catalina  25%, 29%  43%, 32%  57%, 48%  9           11
Kepler quarters             35%, 33%  63%, 70%  83%, 90%  9           13
Spotted stars               35%, 33%  58%, 55%  84%, 87%  8           12
==========================  ========  ========  ========  ==========  ====

Each pair is the share said to be found and the share that was, of 84 planets on 6 stars.
Points off is the root mean square over the stars, of which counting alone explains 7.
The cost of the default grid is in searches of the same star.
