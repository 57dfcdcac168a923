======================================  ======  ===================  ===========  ================
Light curves                            Number  Exhaustive is right  Default too  Only the default
======================================  ======  ===================  ===========  ================
300 samples at random                   200     164                  164          0
Nightly clumps                          200     84                   84           0
A third as long                         200     67                   67           0
2% outliers                             200     124                  123          0
6000 samples, a third to fully as long  80      65                   64           0
The paper's simulation                  500     92                   92           0
Detached binaries                       50      44                   44           0
Gaia planets                            91      12                   12           1
All                                     1521    652                  650          1
======================================  ======  ===================  ===========  ================

The default keeps 99.7% of the exhaustive search's right answers.
On the paper's simulation, their areas under the ROC curve are
0.9219 and 0.9216 for ``log_odds``, and 0.9111 and 0.9111 for the highest ``log_bayes_factor``.
