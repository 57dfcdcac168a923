import numpy as np
import pytest

from sbls._cli.simulate import detection_trial, hd209458b


def test_hd209458b_has_the_papers_depth_and_noise():
    t, y, dy, box = hd209458b(n=20_000)
    inside = box.covers(t)
    assert inside.mean() == pytest.approx(0.128 / 3.52472, rel=0.1)
    assert y[inside].mean() == pytest.approx(0.0164, rel=0.01)
    assert y[~inside].std() == pytest.approx(dy[0], rel=0.02)


@pytest.mark.parametrize("has_transit", [False, True])
def test_detection_trials_have_a_transit_only_if_asked(has_transit):
    rng = np.random.default_rng(0)
    trials = [detection_trial(rng, has_transit) for _ in range(200)]
    inside = np.concatenate([y[box.covers(t)] for t, y, _, box in trials])
    assert len(inside) == pytest.approx(0.03 * 100 * 200, rel=0.15)
    assert inside.mean() == pytest.approx(0.01 * has_transit, abs=5e-4)
    assert all(0.5 <= trial.box.period <= 10 for trial in trials)
