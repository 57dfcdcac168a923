==========================  ========  ========  ========  ==========  ====
Stars                       Shallow   Middling  Deep      Points off  Cost
==========================  ========  ========  ========  ==========  ====
Gaia-like, Gaussian         9%, 13%   16%, 20%  25%, 42%  10          12
Shuffled ASAS and Catalina  23%, 31%  42%, 36%  56%, 48%  8           12
Kepler quarters             33%, 43%  62%, 71%  85%, 90%  14          13
Spotted stars               36%, 38%  58%, 62%  82%, 85%  15          14
==========================  ========  ========  ========  ==========  ====

Each pair is the share said to be found and the share that was, of 84 planets on 6 stars.
Points off is the root mean square over the stars, of which counting alone explains 7.
The cost of the default grid is in searches of the same star.
