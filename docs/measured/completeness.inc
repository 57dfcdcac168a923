==========================  ========  ========  ========  ==========  ====
Stars                       Shallow   Middling  Deep      Points off  Cost
==========================  ========  ========  ========  ==========  ====
Gaia-like, Gaussian         9%, 13%   16%, 20%  25%, 42%  10          11
Shuffled ASAS and Catalina  24%, 31%  42%, 36%  56%, 48%  8           11
Kepler quarters             33%, 43%  62%, 70%  85%, 90%  14          10
Spotted stars               36%, 39%  58%, 58%  82%, 85%  15          13
==========================  ========  ========  ========  ==========  ====

Each pair is the share said to be found and the share that was, of 84 planets on 6 stars.
Points off is the root mean square over the stars, of which counting alone explains 7.
The cost of the default grid is in searches of the same star.
