=========================================  ======  =======
Cost                                       sbls    astropy
=========================================  ======  =======
First call ever, 100 samples               6.2 s
First call of a process, 100 samples       0.49 s
First call ever, 1000 samples              13.9 s
First call of a process, 1000 samples      0.45 s
``sbls search``, 100 samples, first ever   15.5 s
The same later, imports included           2.3 s
``sbls search``, 1000 samples, first ever  23.5 s
The same later, imports included           2.1 s
Peak memory added by 1e7 periods           723 MB  640 MB
10 periods, 100 samples, all cores         273 us  474 us
The same with one worker                   259 us  474 us
=========================================  ======  =======
