=========================================  ======  =======
Cost                                       sbls    astropy
=========================================  ======  =======
First call ever, 100 samples               3.6 s
First call of a process, 100 samples       0.25 s
First call ever, 1000 samples              10.2 s
First call of a process, 1000 samples      0.25 s
``sbls search``, 100 samples, first ever   13.4 s
The same later, imports included           1.5 s
``sbls search``, 1000 samples, first ever  19.5 s
The same later, imports included           1.3 s
Peak memory added by 1e7 periods           723 MB  640 MB
10 periods, 100 samples, all cores         103 us  293 us
The same with one worker                   100 us  293 us
=========================================  ======  =======
