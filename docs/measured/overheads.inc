=========================================  ======  =======
Cost                                       sbls    astropy
=========================================  ======  =======
First call ever, 100 samples               3.8 s
First call of a process, 100 samples       0.27 s
First call ever, 1000 samples              10.2 s
First call of a process, 1000 samples      0.28 s
``sbls search``, 100 samples, first ever   10.4 s
The same later, imports included           1.4 s
``sbls search``, 1000 samples, first ever  15.9 s
The same later, imports included           1.5 s
Peak memory added by 1e7 periods           723 MB  640 MB
10 periods, 100 samples, all cores         218 us  439 us
The same with one worker                   212 us  439 us
=========================================  ======  =======
