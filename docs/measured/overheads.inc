=========================================  ======  =======
Cost                                       sbls    astropy
=========================================  ======  =======
First call ever, 100 samples               5.1 s
First call of a process, 100 samples       0.32 s
First call ever, 1000 samples              9.9 s
First call of a process, 1000 samples      0.37 s
``sbls search``, 100 samples, first ever   9.3 s
The same later, imports included           1.1 s
``sbls search``, 1000 samples, first ever  14.1 s
The same later, imports included           1.2 s
Peak memory added by 1e7 periods           723 MB  640 MB
10 periods, 100 samples, all cores         153 us  329 us
The same with one worker                   143 us  329 us
=========================================  ======  =======
