======================================  ======  ===================  ===========  ================
Light curves                            Number  Exhaustive is right  Default too  Only the default
======================================  ======  ===================  ===========  ================
300 samples at random                   200     164                  164          0
Nightly clumps                          200     84                   83           2
A third as long                         200     68                   68           0
2% outliers                             200     124                  117          2
6000 samples, a third to fully as long  80      66                   66           2
Two sectors years apart, in red noise   100     91                   85           2
Whole nights, in red noise              100     9                    3            19
The paper's simulation                  500     96                   96           0
Detached binaries                       50      45                   45           0
Gaia planets                            91      10                   10           0
All                                     1721    757                  737          27
======================================  ======  ===================  ===========  ================

The default keeps 97.4% of the exhaustive search's right answers.
On the paper's simulation, their areas under the ROC curve are
0.9224 and 0.9214 for ``log_odds``, and 0.9107 and 0.9110 for the highest ``log_bayes_factor``.
