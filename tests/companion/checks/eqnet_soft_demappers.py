import numpy as np


def check(tb):
    exact, *others = np.reshape(tb.probe.level(), (-1, 4)).T
    assert exact.std() > 1
    llrnet, maxlog, stock = (np.abs(each - exact).mean() for each in others)
    assert llrnet < maxlog / 2 < stock / 4
    assert np.corrcoef(exact, others[2])[0, 1] > 0.8, "the stock decoder has the same labels"
