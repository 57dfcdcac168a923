======================================  ======  ===================  ===========  ================
Light curves                            Number  Exhaustive is right  Default too  Only the default
======================================  ======  ===================  ===========  ================
300 samples at random                   200     164                  164          0
Nightly clumps                          200     84                   83           1
A third as long                         200     68                   68           0
2% outliers                             200     124                  124          0
6000 samples, a third to fully as long  80      66                   66           2
The paper's simulation                  500     95                   95           0
Detached binaries                       50      45                   45           0
Gaia planets                            91      10                   10           0
All                                     1521    656                  655          3
======================================  ======  ===================  ===========  ================

The default keeps 99.8% of the exhaustive search's right answers.
On the paper's simulation, their areas under the ROC curve are
0.9211 and 0.9206 for ``log_odds``, and 0.9106 and 0.9107 for the highest ``log_bayes_factor``.
