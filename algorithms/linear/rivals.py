"""What trainings with different settings are called, where they are drawn together."""

from collections.abc import Sequence

from algorithms.display.formats import number_text
from algorithms.engines.optimisers.ascent import LBFGS, MINIBATCH, SGD, Ascent, Settings
from algorithms.language import tr


def title_of(ascent: Ascent, ascents: Sequence[Ascent]) -> str:
    """Say in words what sets an ascent apart from the others."""
    phrases = zip(*(_phrases(rival.settings) for rival in ascents), strict=True)
    varies = [len(set(variants)) > 1 for variants in phrases]
    telling = [phrase for phrase, is_telling in zip(_phrases(ascent.settings), varies, strict=True) if is_telling]
    return ", ".join(telling) or ascent.label


def _phrases(settings: Settings) -> list[str]:
    """A phrase for each setting that can be compared."""
    optimisers = {LBFGS: "L-BFGS", SGD: tr("stochastic"), MINIBATCH: tr("minibatch")}
    return [
        optimisers.get(settings.optimiser, tr("batch")),
        tr("batches of {size}", size=settings.batch_size),
        f"η = {number_text(settings.rate, 'g')}",
        _penalty("L1", settings.l1),
        _penalty("L2", settings.l2),
        tr("averaged") if settings.averaged else tr("not averaged"),
        tr("in order") if settings.seed is None else tr("seed {number}", number=settings.seed),
    ]


def _penalty(name: str, strength: float) -> str:
    return f"{name}, μ = {number_text(strength, 'g')}" if strength else tr("without {penalty}", penalty=name)
