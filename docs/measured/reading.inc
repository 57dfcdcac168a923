=========  =====================  =======  ===========  ====================
Rows       Columns                Seconds  Over pandas  Memory over the file
=========  =====================  =======  ===========  ====================
300,000    Time, value and error  0.24     2.3x
300,000    With a last comment    0.33     1.9x
300,000    With ids and bands     0.33     2.2x
300,000    With blank cells       0.37     3.7x
2,000,000  Time, value and error  1.62     2.7x         1.9x
2,000,000  With a last comment    1.67     2.4x         1.6x
2,000,000  With ids and bands     2.24     2.6x         1.6x
2,000,000  With blank cells       2.68     5.0x         2.4x
=========  =====================  =======  ===========  ====================
