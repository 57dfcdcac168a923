======================================  ======  ===================  ===========  ================
Light curves                            Number  Exhaustive is right  Default too  Only the default
======================================  ======  ===================  ===========  ================
300 samples at random                   200     164                  164          0
Nightly clumps                          200     84                   84           2
A third as long                         200     67                   67           0
2% outliers                             200     124                  124          1
6000 samples, a third to fully as long  80      65                   65           1
The paper's simulation                  500     93                   93           0
Detached binaries                       50      44                   44           0
Gaia planets                            91      11                   10           0
All                                     1521    652                  651          4
======================================  ======  ===================  ===========  ================

The default keeps 99.8% of the exhaustive search's right answers.
On the paper's simulation, their areas under the ROC curve are
0.9215 and 0.9211 for ``log_odds``, and 0.9106 and 0.9107 for the highest ``log_bayes_factor``.
