=========================================  ======  =======
Cost                                       sbls    astropy
=========================================  ======  =======
First call ever, 100 samples               5.8 s
First call of a process, 100 samples       0.45 s
First call ever, 1000 samples              14.5 s
First call of a process, 1000 samples      0.47 s
``sbls search``, 100 samples, first ever   14.9 s
The same later, imports included           1.7 s
``sbls search``, 1000 samples, first ever  24.2 s
The same later, imports included           2.0 s
Peak memory added by 1e7 periods           723 MB  640 MB
10 periods, 100 samples, all cores         281 us  484 us
The same with one worker                   270 us  484 us
=========================================  ======  =======
