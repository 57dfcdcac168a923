=========  =====================  =======  ===========  ====================
Rows       Columns                Seconds  Over pandas  Memory over the file
=========  =====================  =======  ===========  ====================
300,000    Time, value and error  0.72     12.6x
300,000    With a last comment    0.70     13.1x
300,000    With ids and bands     1.09     9.9x
300,000    With blank cells       0.70     12.0x
2,000,000  Time, value and error  5.34     19.8x        4.8x
2,000,000  With a last comment    5.54     19.6x        4.8x
2,000,000  With ids and bands     8.27     16.6x        4.8x
2,000,000  With blank cells       5.09     19.3x        4.8x
=========  =====================  =======  ===========  ====================
