"""Bayes' theorem: from a prior and likelihoods to the posterior, one observation after another."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from algorithms.counting.distribution import Distribution
from algorithms.display.typesetting import as_text
from algorithms.language import mark, tr
from algorithms.problems.editing.table_editor import TableEditor
from algorithms.problems.messages import Notice, ProblemError, excerpt, suggestion
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.sentences import per_sentence, read_sentences
from algorithms.problems.readers.tables.tables import by_known_symbols, read_table
from algorithms.scenes.pictures import Areas, AreasScene, SideBySide, Tile
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref, Term, product, ratio, total
from algorithms.steps.quantities import Role, Symbol
from algorithms.steps.runs import Solution
from algorithms.steps.tables import Noun, table_of
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("for each observation e:"),
    mark("  p(e, h) = p(e | h) · p(h) for each hypothesis h"),
    mark("  p(e) = Σ p(e, h)"),
    mark("  p(h | e) = p(e, h) / p(e)"),
    mark("  the posterior is the next prior"),
)
MAX_OBSERVATIONS = 200
_LIKELIHOOD, _JOINT = Symbol("likelihood", "p", Role.EMISSION), Symbol("joint", "p")
_EVIDENCE, _POSTERIOR = Symbol("evidence", "p"), Symbol("posterior", "p", Role.TRANSITION)
_HYPOTHESIS, _OBSERVATION = "hypothesis", "observation"
_NOUNS = (
    Noun(_HYPOTHESIS, mark("Add a hypothesis"), mark("Rename {name}"), mark("Remove {name}")),
    Noun(_OBSERVATION, mark("Add an observation"), mark("Rename {name}"), mark("Remove {name}")),
)
_ROLES = (Role.TRANSITION, Role.EARLIER, Role.EMISSION, Role.PLAIN)


@dataclass(frozen=True)
class _Update:
    first: int
    """Its first step."""
    seen: str
    prior: Mapping[str, Ref]
    joint: Mapping[str, Ref]
    posterior: Mapping[str, Ref]


class Likelihoods:
    """A typed prior and a table of likelihoods."""

    def __init__(self, problem: Problem, notices: list[Notice], nouns: Sequence[Noun] = _NOUNS) -> None:
        prior = Distribution(problem, "prior", notices)
        prior.require(prior.variables == 1, tr("The prior is a list, with lines like p(ill) = 0.01."))
        self.prior = {name: prior.ref((name,)) for name in prior.values(0)}
        self.typed = read_table(problem.block("likelihoods", notices), by_known_symbols(self.prior), problem["given"])
        self.rows = {" ".join(given): given for given in self.typed.givens}
        for name, given in self.rows.items():
            if name not in self.prior:
                message = tr("“{name}” is not in the prior.", name=excerpt(name)) + suggestion(name, self.prior)
                raise self.typed.block.error(self.typed.givens[given], message)
        if missing := next((name for name in self.prior if name not in self.rows), None):
            raise problem.error(
                "likelihoods", tr("“{name}” is in the prior, but has no likelihoods.", name=excerpt(missing))
            )
        # With one observation only, the rest of each row goes without saying.
        notices += self.typed.notices(self.typed.givens if len(self.typed.outcomes) == 1 else ())
        cells = {
            (given, seen): self.likelihood(seen, name)
            for name, given in self.rows.items()
            for seen in self.typed.outcomes
        }
        sides = {"prior": ("", nouns[0].name), "likelihoods": (nouns[0].name, nouns[1].name)}
        self.tables = [
            prior.table(tr("Prior"), nouns[0].name),
            table_of(
                tr("Likelihoods"), tr("p(column | row)"), Role.EMISSION, cells, "likelihoods", sides["likelihoods"]
            ),
        ]
        self.editor = TableEditor(problem, {"prior": prior.typed.table, "likelihoods": self.typed}, nouns, sides)

    def likelihood(self, seen: str, hypothesis: str) -> Ref:
        cell = self.typed.cells.get((self.rows[hypothesis], seen))
        return Ref.exactly(_LIKELIHOOD(seen, given=[hypothesis]), cell.value if cell else 0)

    def observations(self, words: Sequence[str]) -> Sequence[str]:
        words = [" ".join(words)] if " ".join(words) in self.typed.outcomes else words
        if len(words) > MAX_OBSERVATIONS:
            raise ProblemError(tr("A line may have at most {limit} observations.", limit=MAX_OBSERVATIONS))
        if unknown := next((word for word in words if word not in self.typed.outcomes), None):
            message = tr(
                "“{name}” is not among the observations: {known}.",
                name=excerpt(unknown),
                known=excerpt(", ".join(self.typed.outcomes), 120),
            )
            raise ProblemError(message + suggestion(unknown, self.typed.outcomes))
        return words


def _short(observations: Sequence[str]) -> list[str]:
    return list(observations) if len(observations) <= 3 else [f"e1…e{len(observations)}"]


def _updated(sheet: Sheet, model: Likelihoods, prior: Mapping[str, Ref], history: Sequence[str]) -> _Update:
    """`history` ends with what has just been observed."""
    first, joint, posterior, (*before, seen) = len(sheet), {}, {}, history
    before = _short(before)
    for name, belief in prior.items():
        caption = Caption(
            mark("The chance that {name} holds and {seen} is observed: a width times a height."), name=name, seen=seen
        )
        joint[name] = sheet.let(
            _JOINT(seen, name, given=before), product(model.likelihood(seen, name), belief), caption, 1
        )
    over = total("h", Ref(_JOINT(seen, "h", given=before)), [Term(name, ref) for name, ref in joint.items()])
    template = mark("All the ways in which {seen} can come about: the coloured area.")
    if not any(ref.value for ref in joint.values()):
        template = mark("{seen} is impossible under every hypothesis that is left, so there is no posterior.")
    evidence = sheet.let(_EVIDENCE(seen, given=before), over, Caption(template, seen=seen), 2)
    for name in prior if evidence.value else ():
        template = mark("The share of {name} in that area. Before {seen} was observed, it had {before}.")
        caption = Caption(template, name=name, seen=seen, before=prior[name])
        posterior[name] = sheet.let(_POSTERIOR(name, given=_short(history)), ratio(joint[name], evidence), caption, 3)
    return _Update(first, seen, prior, joint, posterior)


def _square(model: Likelihoods, update: _Update) -> Areas:
    tiles, columns, left, whole = [], [], 0.0, sum(ref.number for ref in update.prior.values())
    for place, (name, belief) in enumerate(update.prior.items()):
        width, height = float(belief.number / whole), min(float(model.likelihood(update.seen, name).number), 1)
        tiles.append(Tile((left, 0, width, 1 - height), strength=0))
        if belief.value and height:
            tiles.append(Tile((left, 1 - height, width, height), update.joint[name], "", _ROLES[place % 4], 0.45))
        columns.append((left + width / 2, name))
        left += width
    note = tr("Width: the prior. Coloured height: the likelihood of {seen}.", seen=update.seen)
    return Areas(tr("All cases"), tiles[::-1], columns, note=note)


def _magnified(update: _Update) -> Areas:
    tiles, rows, top = [], [], 0.0
    for place, (name, ref) in enumerate(update.posterior.items()):
        tiles += [Tile((0, top, 1, height := float(ref.number)), ref, "", _ROLES[place % 4], 0.45)]
        rows.append((top + height / 2, name))
        top += height
    return Areas(
        tr("Only those with {seen}", seen=update.seen), tiles[::-1], rows=rows, note=tr("The coloured area, enlarged.")
    )


def _solved(model: Likelihoods, words: Sequence[str]) -> tuple[Worksheet, dict[str, Any]]:
    sheet, updates, belief = Sheet(), list[_Update](), model.prior
    for number, seen in enumerate(observations := model.observations(words), 1):
        sheet.begin(seen)
        updates.append(_updated(sheet, model, belief, observations[:number]))
        if not (belief := dict(updates[-1].posterior)):
            break

    def at(index: int) -> _Update:
        return updates[bisect_right(updates, index, key=lambda each: each.first) - 1]

    parts = [
        (AreasScene("", "", lambda index: _square(model, at(index))), 1.7),
        (AreasScene("", "", lambda index: _magnified(at(index))), 1),
    ]
    summary = [Caption("{name} = {value}", name=ref.quantity, value=ref) for ref in belief.values()]
    summary = summary or [sheet.parts[-1].steps[-1].caption]
    run = Worksheet(tr("Bayes"), PSEUDOCODE, sheet, [SideBySide("areas", mark("Areas"), parts)], model.tables, summary)
    posterior = {name: float(ref.number) for name, ref in belief.items()}
    return run, {"posterior": posterior} if belief else {"posterior": None, "reason": as_text(summary[0])}


def bayes(problem: Problem, notices: list[Notice]) -> Solution:
    model, lines = Likelihoods(problem, notices), read_sentences(problem, notices, "xpos")
    solved = lru_cache(maxsize=2)(lambda item: _solved(model, lines.words[item]))
    each = per_sentence(problem, lines, lambda item: solved(item)[0], lambda item: solved(item)[1])
    prompt = tr("Type what was observed; several observations with spaces between them")
    return replace(each, report=lambda: each.result["items"][0] | each.result, editor=model.editor, prompt=prompt)
