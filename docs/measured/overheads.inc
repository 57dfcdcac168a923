=========================================  ======  =======
Cost                                       sbls    astropy
=========================================  ======  =======
First call ever, 100 samples               3.7 s
First call of a process, 100 samples       0.32 s
First call ever, 1000 samples              9.6 s
First call of a process, 1000 samples      0.33 s
``sbls search``, 100 samples, first ever   12.5 s
The same later, imports included           1.5 s
``sbls search``, 1000 samples, first ever  16.6 s
The same later, imports included           1.4 s
Peak memory added by 1e7 periods           723 MB  640 MB
10 periods, 100 samples, all cores         157 us  345 us
The same with one worker                   146 us  345 us
=========================================  ======  =======
