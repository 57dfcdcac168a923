==========================  ========  ========  ========  ==========  ====
Stars                       Shallow   Middling  Deep      Points off  Cost
==========================  ========  ========  ========  ==========  ====
Gaia-like, Gaussian         9%, 13%   16%, 20%  25%, 42%  10          12
Shuffled ASAS and Catalina  23%, 31%  42%, 36%  56%, 46%  9           12
Kepler quarters             34%, 44%  60%, 70%  84%, 92%  14          13
Spotted stars               36%, 35%  59%, 64%  81%, 85%  11          14
==========================  ========  ========  ========  ==========  ====

Each pair is the share said to be found and the share that was, of 84 planets on 6 stars.
Points off is the root mean square over the stars, of which counting alone explains 7.
The cost of the default grid is in searches of the same star.
