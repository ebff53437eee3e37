"""Entropy as a run. It goes on to mutual information if p has two variables, and to cross-entropy if there is a q."""

from typing import Any

from algorithms.counting.distribution import Distribution
from algorithms.counting.information import scenes
from algorithms.counting.information.cross_entropy import CrossEntropy, why_infinite
from algorithms.counting.information.entropy import Entropy
from algorithms.counting.information.mutual_information import MutualInformation
from algorithms.counting.information.units import NATS, Unit
from algorithms.counting.probability.joint_scenes import (
    MARGIN,
    Derived,
    Joint,
    JointScene,
    given_row_table,
    table_by_outcome,
    tables_in_turn,
)
from algorithms.counting.results import Figure, with_reason
from algorithms.display.typesetting import as_text
from algorithms.language import mark, tr
from algorithms.scenes.pictures import SideBySide
from algorithms.scenes.shares import Length
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Label
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = Pseudocode(
    information=mark("I(x) = −log₂ p(x) for each x with p(x) > 0"),
    term=mark("h(x) = p(x) · I(x), and 0 where p(x) = 0"),
    entropy=mark("H = Σ h(x)"),
    perplexity=mark("perplexity = 2 to the power of H"),
    two_distributions=mark("with a second distribution q:"),
    cross_entropy=mark("  H(p, q) = Σ p(x) · (−log₂ q(x))"),
    kl=mark("  D(p‖q) = Σ p(x) · log₂(p(x) / q(x))"),
    two_variables=mark("with two variables:"),
    marginal=mark("  p(x), p(y) and p(y | x) from p(x, y)"),
    alone=mark("  H(X) and H(Y) from the margins"),
    row=mark("  H(Y | X = x) is the entropy of p(y | x)"),
    conditional=mark("  H(Y | X) = Σ p(x) · H(Y | X = x)"),
    reverse=mark("  H(X | Y) = H(X, Y) − H(Y)"),
    pmi=mark("  PMI(x, y) = log₂(p(x, y) / (p(x) · p(y)))"),
    mutual_information=mark("  I(X; Y) = Σ p(x, y) · PMI(x, y)"),
)
_IN_NATS = PSEUDOCODE.with_lines(
    information=mark("I(x) = −ln p(x) = ln(1 / p(x))"),
    perplexity=mark("perplexity = exp(H)"),
    cross_entropy=mark("  H(p, q) = Σ p(x) · ln(1 / q(x))"),
    kl=mark("  D(p‖q) = Σ p(x) · ln(p(x) / q(x))"),
    pmi=mark("  PMI(x, y) = ln(p(x, y) / (p(x) · p(y)))"),
)


class EntropyRun(Worksheet):
    """All the measures of information that the typed distributions allow."""

    def __init__(self, p: Distribution, q: Distribution | None, unit: Unit) -> None:
        self._unit = unit
        self._figures: dict[str, Figure] = {}
        """The results, by their names in JSON."""
        self._reasons: list[Caption] = []
        """Why some of the results are infinite."""
        sheet = Sheet()
        area = self._add_entropy(sheet, p)
        tables = [p.table()]
        if p.variables == 2:
            pictures = self._add_mutual_information(sheet, p, area)
        else:
            pictures = [scenes.entropy_terms(p, area, table=None, q=q)]
        if q is not None:
            pictures.append(self._add_cross_entropy(sheet, p, q))
            tables.append(q.table())
        summary = [
            Caption("{word}: {name} = {value}", word=word, name=ref.quantity, value=ref)
            for word, ref in self._figures.values()
        ]
        pseudocode = _IN_NATS if unit is NATS else PSEUDOCODE
        super().__init__(tr("Entropy"), pseudocode, sheet, pictures, tables, summary + self._reasons)

    def _add_entropy(self, sheet: Sheet, p: Distribution) -> Scene:
        steps = Entropy(sheet, p, self._unit)
        self._figures["entropy"] = (tr("joint entropy") if p.variables == 2 else tr("entropy"), steps.entropy)
        self._figures["perplexity"] = (tr("perplexity"), steps.perplexity)
        return scenes.entropy_area(p, steps.information, steps.term, self._figures["entropy"], steps.perplexity)

    def _add_mutual_information(self, sheet: Sheet, p: Distribution, area: Scene) -> list[Scene]:
        _, joint_entropy = self._figures["entropy"]
        steps = MutualInformation(sheet, p, joint_entropy, self._unit)
        self._figures |= {
            "row_entropy": (tr("rows"), steps.h_x),
            "column_entropy": (tr("columns"), steps.h_y),
            "conditional_entropy": (tr("conditional entropy"), steps.h_y_given_x),
            "mutual_information": (tr("mutual information"), steps.mutual_information),
        }
        derived = [given_row_table(steps.given_row), table_by_outcome(tr("Pointwise"), "PMI(x, y)", steps.pmi)]
        joint = Joint(p, *steps.margins)
        tables = tables_in_turn(joint.table(), derived, changes=[steps.first_pmi_step])
        terms = [(pmi, float(p(pair).number * pmi.number)) for pair, pmi in steps.pmi.items() if p(pair).value]
        lengths = scenes.OverlapScene(
            joint_entropy, steps.h_x, steps.h_y, steps.h_x_given_y, steps.h_y_given_x, steps.mutual_information, terms
        )
        table = JointScene(joint, _derived_in_turn(steps))
        overlap = SideBySide("overlap", mark("Overlap"), [(table, 1.8), (lengths, 2.6)], asides=[table])
        return [scenes.entropy_terms(p, area, table), tables, overlap]

    def _add_cross_entropy(self, sheet: Sheet, p: Distribution, q: Distribution) -> Scene:
        steps = CrossEntropy(sheet, p, q, self._unit)
        figures = {
            "cross_entropy": (tr("cross-entropy"), steps.cross_entropy),
            "cross_perplexity": (tr("its perplexity"), steps.perplexity),
            "kl": (tr("KL divergence"), steps.kl.total),
            "reverse_kl": (tr("the other way"), steps.reverse_kl.total),
        }
        self._figures |= figures
        self._reasons += filter(None, [why_infinite(p, q, self._unit), why_infinite(q, p, self._unit)])
        levels = [figures["cross_entropy"], self._figures["entropy"]]
        forward = scenes.wasted_area(p, q, self._unit, levels, figures["cross_perplexity"], steps.kl.waste)
        reverse = scenes.reverse_area(
            p, q, self._unit, steps.reverse_kl.waste, steps.reverse_kl.total, revealed_by=steps.cross_entropy
        )
        area = scenes.WasteScene(forward, reverse, steps.first_reverse_step)

        def lengths(index: int) -> list[Length]:
            """The terms stand right above their sum. The first divergence stays in view beside the second."""
            is_reversed = index >= steps.first_reverse_step
            divergence = steps.reverse_kl if is_reversed else steps.kl
            earlier = [Length(steps.kl.total, begins_group=True)] if is_reversed else []
            return [*map(Length, divergence.waste.values()), Length(divergence.total), *earlier]

        return scenes.divergence(p, q, area, lengths)

    def result(self) -> dict[str, Any]:
        values = {name: float(ref.number) for name, (_, ref) in self._figures.items()}
        reason = " ".join(map(as_text, self._reasons)) or tr("The value is too large for a float.")
        return with_reason(values, reason)


def _derived_in_turn(steps: MutualInformation) -> list[Derived]:
    """What the joint table shows under its own numbers, as the run goes on."""
    row_entropies: dict[Label, Ref] = {(x, MARGIN): ref for x, ref in steps.h_of_row.items()}
    return [
        Derived(0),
        Derived(steps.first_conditional_step, tr("Below: p(y | x)"), steps.given_row),
        Derived(
            steps.first_entropy_step, tr("Below: p(y | x), and each row's entropy"), steps.given_row | row_entropies
        ),
        Derived(steps.first_pmi_step, tr("Below: PMI. The mark is at p(x) · p(y)."), steps.pmi, marks_chance=True),
    ]
