=========================================  ======  =======
Cost                                       sbls    astropy
=========================================  ======  =======
First call ever, 100 samples               6.2 s
First call of a process, 100 samples       0.41 s
First call ever, 1000 samples              11.6 s
First call of a process, 1000 samples      0.41 s
``sbls search``, 100 samples, first ever   11.8 s
The same later, imports included           1.6 s
``sbls search``, 1000 samples, first ever  19.0 s
The same later, imports included           1.8 s
Peak memory added by 1e7 periods           723 MB  640 MB
10 periods, 100 samples, all cores         253 us  472 us
The same with one worker                   246 us  472 us
=========================================  ======  =======
