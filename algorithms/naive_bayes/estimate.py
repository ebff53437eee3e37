"""The training of naive Bayes as a run, and the words that tell its classes apart."""

import numpy as np

from algorithms.display.summaries import table_summary
from algorithms.language import mark, tr
from algorithms.naive_bayes.model import Counted, NaiveBayes
from algorithms.ngrams.estimator import Estimator
from algorithms.progress import report
from algorithms.scenes.pictures import Entry, RankingScene
from algorithms.steps.asides import Aside
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Operator, apply, ratio
from algorithms.steps.quantities import Quantity, Symbol, shown
from algorithms.steps.runs import Cells, Run, Step, Summary
from algorithms.steps.worksheets import Sheet, Worksheet

_TELLS = Symbol("telling", "t", probability=False)
_TELLING, _STEPPED = 30, 5


def telling_words(model: NaiveBayes, steps: Estimator) -> dict[str, list[tuple[str, Expression]]]:
    """For each class, the words that it makes likeliest compared with its strongest rival."""
    found, words = dict[str, list[tuple[str, Expression]]](), steps.backoff.outcomes
    for place, name in enumerate(model.classes if len(model.classes) > 1 else ()):
        report(tr("telling words"), place, len(model.classes))
        level = steps.backoff.levels[1]
        entries = level.entries(steps.backoff.counts.row((name,)))
        seen, counts = level.columns[entries], level.frequencies[entries]
        others = model.logs[:, seen]
        others[place] = -np.inf
        with np.errstate(invalid="ignore"):
            lead = model.logs[place, seen] - others.max(axis=0)
        best = [n for n in np.lexsort((-counts, -lead.clip(-1e9, 1e9).round(10)))[:_TELLING] if lead[n] > 1e-10]
        found[name] = []
        for column, rivals in zip(seen[best].tolist(), others[:, best].T, strict=True):
            rival = int(rivals.argmax()) if rivals.max() > -np.inf else int(place == 0)
            own, other = (model.likelihood(words[column], each) for each in (name, model.classes[rival]))
            found[name].append((words[column], apply(Operator.LOG2, ratio(own, other))))
    return found


def training_run(model: NaiveBayes, counted: Counted, steps: Estimator) -> Run:
    sheet, pseudocode = (
        Sheet(),
        (*steps.pseudocode, mark("p(c) = f(c) / N"), mark("t(w) = log₂(p(w | c) / p(w | best rival))")),
    )
    scenes, lists, inner = steps.add_training(sheet), [], {}
    counted.add_priors(sheet, len(pseudocode) - 2)
    sheet.begin(tr("telling words"), "rankings")
    for name, words in telling_words(model, steps).items():
        entries = []
        for place, (word, expression) in enumerate(words):
            caption = Caption(mark("By so many bits, {word} speaks for {name}."), word=shown(word), name=name)
            step = inner[_TELLS(word, index=[name])] = Step.of(
                _TELLS(word, index=[name]), expression, caption, len(pseudocode) - 1
            )
            entries.append(
                Entry((word,), steps.count((name,), word), sheet.add(step) if place < _STEPPED else step.ref)
            )
        lists.append((name, entries))
    ranking = [RankingScene(mark("Telling words"), lists)] if any(entries for _, entries in lists) else []

    def explain(quantity: Quantity) -> Run | None:
        return Aside(run, tr("telling"), [inner[quantity]]) if quantity in inner else steps.explain(quantity)

    tops: Cells = [[name + ":", " ".join(each.words[0] for each in entries[:12])] for name, entries in lists]
    summary: Summary = [
        *table_summary(model.tables[0]),
        *table_summary(steps.table),
        Caption(mark("The most telling words:")),
        tops,
    ]
    run = Worksheet(tr("Training"), pseudocode, sheet, [*scenes, *ranking], model.tables, summary, explain)
    return run
