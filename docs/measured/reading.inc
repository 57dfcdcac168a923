=========  =====================  =======  ===========  ====================
Rows       Columns                Seconds  Over pandas  Memory over the file
=========  =====================  =======  ===========  ====================
300,000    Time, value and error  0.50     10.3x
300,000    With a last comment    0.54     10.9x
300,000    With ids and bands     0.58     9.8x
300,000    With blank cells       0.51     14.2x
2,000,000  Time, value and error  3.40     16.3x        4.8x
2,000,000  With a last comment    3.69     16.7x        4.8x
2,000,000  With ids and bands     4.34     12.5x        4.8x
2,000,000  With blank cells       4.21     20.2x        4.8x
=========  =====================  =======  ===========  ====================
