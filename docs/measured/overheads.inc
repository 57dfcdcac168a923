=========================================  ======  =======
Cost                                       sbls    astropy
=========================================  ======  =======
First call ever, 100 samples               2.8 s
First call of a process, 100 samples       0.20 s
First call ever, 1000 samples              7.7 s
First call of a process, 1000 samples      0.20 s
``sbls search``, 100 samples, first ever   8.0 s
The same later, imports included           1.0 s
``sbls search``, 1000 samples, first ever  12.2 s
The same later, imports included           0.9 s
Peak memory added by 1e7 periods           723 MB  640 MB
10 periods, 100 samples, all cores         91 us   259 us
The same with one worker                   88 us   259 us
=========================================  ======  =======
