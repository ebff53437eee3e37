"""Bayes' theorem: from a prior and likelihoods to the posterior, one observation after another."""

from collections.abc import Mapping, Sequence
from typing import Any

from algorithms.counting.probability.likelihoods import Likelihoods
from algorithms.counting.probability.scenes import BayesScene, Update
from algorithms.counting.results import as_floats, equations
from algorithms.display.typesetting import as_text
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.formulas import sum_over
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Role, Symbol
from algorithms.steps.worksheets import Family, Sheet, Worksheet

_JOINT = Symbol("joint", "p")
_EVIDENCE = Symbol("evidence", "p")
_POSTERIOR = Symbol("posterior", "p", Role.TRANSITION)
_MOST_NAMED = 3
"""More observations than this are not named one by one behind the bar of p(h | …)."""


def update(sheet: Sheet, model: Likelihoods, prior: Mapping[str, Ref], earlier: Sequence[str], e: str) -> Update:
    """Write the steps from the prior to the posterior, when e is observed after the `earlier` observations."""
    first_step = len(sheet)
    joint = Family[str](sheet, lambda h: _JOINT(e, h, given=_short(earlier)))
    posterior = Family[str](sheet, lambda h: _POSTERIOR(h, given=_short([*earlier, e])))

    for h in prior:
        joint.let(h, model.likelihood(e, h) * prior[h], Caption(_ABOUT_JOINT, name=h, seen=e))
    total = sum_over("h", list(prior), joint)
    evidence = sheet.let(_EVIDENCE(e, given=_short(earlier)), total, _describe_evidence(e, joint))
    if evidence.value:
        for h in prior:
            posterior.let(h, joint(h) / evidence, Caption(_ABOUT_POSTERIOR, name=h, seen=e, before=prior[h]))
    return Update(first_step, e, prior, joint, evidence, posterior)


PSEUDOCODE = Pseudocode(
    prior=mark("p(h) is the prior of each hypothesis h"),
    observations=mark("for each observation e:"),
    joint=mark("  p(e, h) = p(e | h) · p(h) for each hypothesis h"),
    evidence=mark("  p(e) = Σ p(e, h) over all h; stop if it is 0"),
    posterior=mark("  p(h | e) = p(e, h) / p(e)"),
    next_prior=mark("  p(h) ← p(h | e): the posterior is the next prior"),
)


class BayesRun(Worksheet):
    """An update for each observation. It ends early at an observation that is impossible."""

    def __init__(self, model: Likelihoods, observations: Sequence[str]) -> None:
        sheet = Sheet()
        updates = []
        self._belief: Mapping[str, Ref] = model.prior
        for place, seen in enumerate(observations):
            sheet.begin(seen)
            updates.append(update(sheet, model, self._belief, observations[:place], seen))
            self._belief = updates[-1].posterior
            if not self._belief:
                break
        self._conclusion = equations(self._belief.values()) or [sheet.step(len(sheet) - 1).caption]
        super().__init__(tr("Bayes"), PSEUDOCODE, sheet, [BayesScene(model, updates)], model.tables, self._conclusion)

    def result(self) -> dict[str, Any]:
        if not self._belief:
            return {"posterior": None, "reason": as_text(self._conclusion[0])}
        return {"posterior": as_floats(self._belief)}


def _short(observations: Sequence[str]) -> list[str]:
    return list(observations) if len(observations) <= _MOST_NAMED else [f"e1…e{len(observations)}"]


_ABOUT_JOINT = mark("The chance that {name} holds and {seen} is observed: a width times a height.")
_ABOUT_POSTERIOR = mark("The share of {name} in that area. Before {seen} was observed, it had {before}.")


def _describe_evidence(seen: str, joint: Mapping[str, Ref]) -> Caption:
    if any(ref.value for ref in joint.values()):
        template = mark("All the ways in which {seen} can come about: the dark area.")
    else:
        template = mark("{seen} is impossible under every hypothesis that is left, so there is no posterior.")
    return Caption(template, seen=seen)
