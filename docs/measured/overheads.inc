=====================================  ======  =======
Cost                                   sbls    astropy
=====================================  ======  =======
First call ever, 100 samples           5.8 s
First call of a process, 100 samples   1.05 s
First call ever, 1000 samples          12.2 s
First call of a process, 1000 samples  1.04 s
Peak memory added by 1e7 periods       722 MB  640 MB
10 periods, 100 samples, all cores     139 us  326 us
The same with one worker               129 us  326 us
=====================================  ======  =======
