=========================================  ======  =======
Cost                                       sbls    astropy
=========================================  ======  =======
First call ever, 100 samples               3.9 s
First call of a process, 100 samples       0.30 s
First call ever, 1000 samples              10.4 s
First call of a process, 1000 samples      0.35 s
``sbls search``, 100 samples, first ever   11.2 s
The same later, imports included           1.6 s
``sbls search``, 1000 samples, first ever  15.7 s
The same later, imports included           1.4 s
Peak memory added by 1e7 periods           723 MB  640 MB
10 periods, 100 samples, all cores         114 us  323 us
The same with one worker                   111 us  323 us
=========================================  ======  =======
