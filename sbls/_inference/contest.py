"""Try every way of adding one part to a hypothesis."""

from .._candidates.plan import Plan
from .._models.fitting import Fitter
from .decide import Verdict, decide
from .hints import HINTS
from .hypothesis import Hypothesis
from .options import Tried
from .propose import PROPOSERS
from .waves import wave_of_the_best, wave_of_the_star
from .weigh import anew, weigh, with_own_noise


def _decided(
    tried: Tried, plan: Plan, prior_log_odds: float, earlier: tuple[Verdict, ...]
) -> Verdict:
    tried = tried.with_waves(wave_of_the_best(tried))
    verdict = decide(tried, plan, prior_log_odds, earlier)
    tried.release()
    return verdict


def contest(star: Hypothesis, plan: Plan) -> Verdict:
    tried = Tried(star.fitter.null).with_waves(wave_of_the_star(star.fitter, plan))
    hints = [lead for hint in HINTS for lead in hint(star, tried, plan)]
    for propose in PROPOSERS:
        for proposal in propose(star, tried, plan, hints):
            tried += with_own_noise(weigh(proposal, plan), plan, tried)
    return _decided(tried, plan, star.prior_log_odds, star.parts)


def contest_again(
    fitter: Fitter, plan: Plan, earlier: tuple[Verdict, ...], *contests: Verdict
) -> Verdict:
    """Fit the best options of some contests to what some other parts leave."""
    tried = Tried(fitter.null, found=contests[0].tried.found)
    for one in contests:
        if one.chosen.lead:
            own = fitter.in_colours(one.chosen.fit.fitter.colours)
            tried += weigh(anew(one.tried.led_by(one.chosen), own), plan)
    return _decided(tried, plan, contests[-1].prior_log_odds, earlier)
