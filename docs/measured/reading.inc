=====================  =======  ===========
Two million rows       Seconds  Over pandas
=====================  =======  ===========
Time, value and error  1.4      3.1x
With ids and bands     2.4      3.7x
With blank cells       2.3      3.7x
=====================  =======  ===========
