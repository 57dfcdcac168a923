======================================  ======  ===================  ===========  ================
Light curves                            Number  Exhaustive is right  Default too  Only the default
======================================  ======  ===================  ===========  ================
300 samples at random                   200     161                  161          0
Nightly clumps                          200     79                   79           3
A third as long                         200     71                   71           0
2% outliers                             200     87                   87           3
6000 samples, a third to fully as long  80      62                   62           0
The paper's simulation                  500     70                   70           0
Detached binaries                       50      45                   45           0
Gaia planets                            91      16                   16           0
All                                     1521    591                  591          6
======================================  ======  ===================  ===========  ================

The default keeps 100.0% of the exhaustive search's right answers.
On the paper's simulation, their areas under the ROC curve are
0.8433 and 0.8456 for ``log_odds``, and 0.8764 and 0.8763 for the highest ``log_bayes_factor``.
