==========================  ========  ========  ========  ==========  ====
Stars                       Shallow   Middling  Deep      Points off  Cost
==========================  ========  ========  ========  ==========  ====
Gaia-like, Gaussian         9%, 13%   15%, 19%  22%, 39%  10          11
Shuffled ASAS and Catalina  25%, 27%  42%, 33%  58%, 48%  10          11
Kepler quarters             33%, 32%  59%, 68%  84%, 90%  8           13
Spotted stars               35%, 32%  59%, 54%  83%, 86%  8           12
==========================  ========  ========  ========  ==========  ====

Each pair is the share said to be found and the share that was, of 84 planets on 6 stars.
Points off is the root mean square over the stars, of which counting alone explains 7.
The cost of the default grid is in searches of the same star.
