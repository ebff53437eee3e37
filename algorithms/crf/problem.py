"""The algorithms of the kind `crf`, from a problem to its solution."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import count, product

from algorithms.crf.model import Crf, Design, cue_rows
from algorithms.crf.pruning import PruningRun, Trial, cascade
from algorithms.crf.task import CrfTask
from algorithms.crf.templates import DEFAULT, NO_WORD, TEMPLATES, can_fire, feature_symbols
from algorithms.engines.arrays import Ints
from algorithms.hmm import rival
from algorithms.hmm.evaluation.evaluation import EvaluationRun
from algorithms.hmm.evaluation.problem import foreign_tags, scored_on
from algorithms.hmm.evaluation.scoring import Evaluation, Rival, TestSet
from algorithms.hmm.forward_backward_run import ForwardBackwardRun
from algorithms.hmm.limits import MAX_CLIMBED, check_lengths
from algorithms.hmm.models.model import too_many_transitions
from algorithms.hmm.models.reading import read_corpus
from algorithms.hmm.models.tagger import Tagger
from algorithms.hmm.trellis import Trellis
from algorithms.hmm.trellis_run import TrellisRun
from algorithms.hmm.viterbi_run import ViterbiRun
from algorithms.language import tr, trn
from algorithms.learning.scoring import scored_key
from algorithms.linear import trainers
from algorithms.linear.limits import check_scores, check_weights
from algorithms.linear.model import Space, Weights
from algorithms.linear.typed import Parsed, refuse_doubles, typed_weights
from algorithms.problems.messages import Block, Notice, excerpt, suggestion
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.corpora import TaggedCorpus
from algorithms.problems.readers.corpora.lexicon import Lexicon, read_lexicon
from algorithms.problems.readers.corpora.sentences import Sentences, near_misses, per_sentence, read_sentences
from algorithms.problems.readers.symbols import symbol_of
from algorithms.problems.readers.tables.weights import TypedWeight, read_weights
from algorithms.steps.quantities import END, START
from algorithms.steps.runs import Solution
from algorithms.steps.tables import Edits, Label, ModelEditor

_TEMPLATE_NAMES = {name.lower(): name for name in TEMPLATES}


def _parsed(block: Block, weight: TypedWeight) -> Parsed:
    """A weight with its cue and its tag. The course joins the symbols with hyphens."""
    names, symbols = _TEMPLATE_NAMES, weight.symbols
    joined = re.fullmatch(r"(next-word|(?:next|previous)-shape|\w+)-(.+)", symbols[0]) if len(symbols) == 1 else None
    name = joined[1] if joined else symbols[0]
    if (known := names.get(name.lower())) is None:
        message = tr(
            "There is no template “{name}”. There is: {known}.", name=excerpt(name), known=", ".join(TEMPLATES)
        )
        raise block.error(weight.offset, message + suggestion(name, TEMPLATES))
    context, seen = TEMPLATES[known]
    rest = tuple(map(symbol_of, joined[2].split("-", context + seen))) if joined else symbols[1:]
    if len(rest) != context + 1 + seen:
        form = " ".join([known, *[tr("tag")] * (context + 1), *["…"] * seen])
        raise block.error(weight.offset, tr("Write a weight of this template as “{form} = 1”.", form=form))
    if rest[context] == START or END in rest[:context]:
        raise block.error(weight.offset, tr("<s> can only stand before a tag, and </s> only after one."))
    return Parsed(
        weight,
        (known, *rest[:context], *(NO_WORD if each == "ϵ" else each for each in rest[context + 1 :])),
        rest[context],
    )


def _named_tags(cue: Label, tag: str) -> list[str]:
    before = cue[1 : 1 + TEMPLATES[cue[0]].context]
    return [name for name in (*before, tag) if name not in (START, END)]


def _admit(problem: Problem, given: Sequence[str], block: Block) -> Edits:
    """A weight that is added in the window brings its tags into `tagset`, and its template into `features`."""
    typed = [_parsed(block, weight) for weight in read_weights(block)]
    refuse_doubles(typed)
    edits: dict[str, object] = {}
    known = dict.fromkeys(given or (tag for _, _, tag in typed if tag != END))
    named = dict.fromkeys(name for _, cue, tag in typed for name in _named_tags(cue, tag))
    if named.keys() - known.keys():
        edits["tagset"] = tagset = " ".join(known | named)
        given = tagset.split()
    _tags(block, typed, given)
    old_templates = {_parsed(block, weight)[1][0] for weight in read_weights(problem.block("weights", []))}
    new_templates = {cue[0] for _, cue, _ in typed} - old_templates
    if problem.has("features") and (switched_off := new_templates - set(problem["features"])):
        edits["features"] = [*problem["features"], *sorted(switched_off)]
    return edits


def _tags(block: Block, typed: Sequence[Parsed], given: Sequence[str]) -> list[str]:
    """Those of the corpus or of `tagset`, where there is one. Else every tag that a weight is for."""
    tags = dict.fromkeys(given or (tag for _, _, tag in typed if tag != END))
    for weight, cue, tag in typed:
        for own in _named_tags(cue, tag):
            if own not in tags:
                message = tr("There is no tag “{tag}”. If it is meant, list all tags in “tagset”.", tag=excerpt(own))
                raise block.error(weight.offset, message + suggestion(own, tags))
    if not tags:
        raise block.error(0, tr("No weight names a tag. Write one like TW NN dog = 1."))
    return list(tags)


def _add_cues(rows: dict[Label, int], design: Design, corpus: TaggedCorpus, seen: bool) -> Ints:
    """Give every cue of the corpus a row. Returns the rows of its tokens."""
    before, templates, sentences = (START, *design.tags), design.templates, corpus.sentences
    found: list[Label] = [("TT", tag) for tag in before if "TT" in templates]
    found += [("TTT", a, b) for a, b in product(before, before) if a == START or b != START] * ("TTT" in templates)
    if "TTW" in templates:
        if seen:
            pairs: list[tuple[str, str]] = []
            for sentence in sentences:
                pairs += zip((START, *sentence.tags), (*sentence.words, NO_WORD), strict=True)
        else:
            words = dict.fromkeys(word for sentence in sentences for word in sentence.words)
            pairs = [*product(before, words), *((tag, NO_WORD) for tag in design.tags)]
        found += (("TTW", *pair) for pair in pairs)
    numbered = defaultdict(count(len(rows) + 1).__next__, rows)
    tokens = cue_rows(templates, design.lexicon, [each.words for each in sentences], numbered.__getitem__)
    rows |= numbered
    rows |= {cue: numbered[cue] for cue in found}
    return tokens


def _start(
    problem: Problem, notices: list[Notice], corpus: TaggedCorpus | None
) -> tuple[Crf, ModelEditor | None, Ints | None]:
    """The typed weights, in a space that also has the features of the corpus; and the rows of its tokens."""
    block = problem.block("weights", notices)
    typed = [_parsed(block, weight) for weight in read_weights(block)]
    templates = _templates(problem, [cue[0] for _, cue, _ in typed])
    if off := next((weight for weight, cue, _ in typed if cue[0] not in templates), None):
        notices.append(
            block.notice(off.offset, tr("This template is not among the “features”, so its weights do nothing."))
        )
    if idle := next((weight for weight, cue, _ in typed if not can_fire(cue)), None):
        message = tr(
            "No word can have this feature. Suffixes have up to 4 small letters, prefixes 2; a shape is like Xx."
        )
        notices.append(block.notice(idle.offset, message))
    lexicon = _lexicon(problem, notices, templates)
    given = [*dict.fromkeys([*(problem["tagset"] or "").split(), *(corpus.tags if corpus else ())])]
    tags, order = _tags(block, typed, given), 2 if "TTT" in templates else 1
    if refusal := too_many_transitions(len(tags), order):
        raise problem.error("train", refusal)
    rows = {cue: row for row, cue in enumerate(dict.fromkeys(cue for _, cue, _ in typed), 1)}
    design = Design(Space(rows, [*tags, END], feature_symbols), templates, lexicon, order)
    if corpus:
        check_lengths(Sentences.of(corpus), len(tags), order)
        if "TTW" in templates and problem["pairs"] != "seen":
            words = {word for sentence in corpus.sentences for word in sentence.words}
            check_weights(problem, len(words) * (len(tags) + 1), len(tags) + 1)
    tokens = _add_cues(rows, design, corpus, problem["pairs"] == "seen") if corpus else None
    check_weights(problem, *design.space.shape)
    weights, editor = typed_weights(problem, block, design.space, typed, partial(_admit, problem, given))
    return Crf(design, weights), editor, tokens


def _templates(problem: Problem, typed: Sequence[str]) -> list[str]:
    default = [*(typed or DEFAULT), *["TTT"] * (problem["order"] == 2), *["lexicon"] * problem.has("lexicon")]
    return [name for name in TEMPLATES if name in (problem["features"] if problem.has("features") else default)]


def _lexicon(problem: Problem, notices: list[Notice], templates: Sequence[str]) -> Lexicon:
    if "lexicon" in templates and not problem.has("lexicon"):
        notices.append(problem.notice("features", tr("The template “lexicon” does nothing without the key “lexicon”.")))
    return read_lexicon(problem.block("lexicon", notices), problem["tags"]) if problem.has("lexicon") else {}


def _held_out(problem: Problem, key: str, notices: list[Notice], model: Crf) -> TaggedCorpus:
    corpus = read_corpus(problem, key, notices)
    check_lengths(Sentences.of(corpus), len(model.tags), model.order)
    check_scores(problem, key, corpus.tokens, len(model.tags))
    notices += foreign_tags(problem, key, corpus, model.tags)
    return corpus


def setup(problem: Problem, notices: list[Notice], trainer: str = "gradient") -> trainers.Setup:
    corpus = read_corpus(problem, "train", notices)
    if trainer == "gradient":
        check_scores(problem, "train", corpus.tokens, len(corpus.tags))
        if corpus.tokens > MAX_CLIMBED:
            message = tr("The corpus is past the limit of {limit:,} tokens for gradient ascent.", limit=MAX_CLIMBED)
            raise problem.error("train", message)
    model, _, tokens = _start(problem, notices, corpus)
    task, start, dev = CrfTask(model.design, corpus, tokens), model.weights.matrix, None
    if problem["pairs"] == "seen":
        task.free &= task.observed > 0
    if not problem["end_symbol"]:
        task.free[[row for cue, row in task.space.rows.items() if START in cue[1 : 1 + TEMPLATES[cue[0]].context]]] = (
            False
        )
        task.free[:, -1] = False
    task.free |= start != 0
    if problem.has("dev"):
        dev = CrfTask(model.design, _held_out(problem, "dev", notices, model))
    subject = trn("Learning from {count} sentence", "Learning from {count} sentences", len(task))
    options = {"features": list(model.design.templates), "pairs": problem["pairs"]}
    return trainers.Setup(task, start, dev, options, subject)


def perceptron(problem: Problem, notices: list[Notice]) -> Solution:
    return trainers.perceptron(problem, notices, setup(problem, notices, "perceptron"))


def gradient(problem: Problem, notices: list[Notice]) -> Solution:
    return trainers.gradient(problem, notices, setup(problem, notices))


_last_typed: dict[object, Crf] = {}


def _typed_model(problem: Problem, notices: list[Notice]) -> tuple[Crf, ModelEditor | None]:
    """A trained model's weights take long to read, so typing another sentence does not read them again."""
    key = (
        *(problem.block(name, notices) for name in ("weights", "lexicon")),
        *(str(problem[name]) for name in ("features", "order", "tagset")),
    )
    if key in _last_typed:
        return _last_typed[key], None
    model, editor, _ = _start(problem, notices, None)
    _last_typed.clear()
    _last_typed.update({} if editor else {key: model})
    return model, editor


def _model(problem: Problem, notices: list[Notice]) -> tuple[Crf, Solution]:
    """The typed weights if there are any, else those that `train` gives; and what the window offers with them."""
    if problem.has("weights"):
        model, editor = _typed_model(problem, notices)
        options = {"features": list(model.design.templates), "tagset": " ".join(model.tags)}
        return model, Solution([], dict, editor=editor, options=options)
    weights: Weights = trainers.trained(problem, notices, lambda: setup(problem, notices, problem["trainer"]))
    templates = _templates(problem, ())
    design = Design(weights.space, templates, _lexicon(problem, [], templates), 2 if "TTT" in templates else 1)
    return Crf(design, weights), Solution([], dict, options={"features": templates, "trainer": problem["trainer"]})


def _per_sentence(problem: Problem, notices: list[Notice], make: Callable[[Trellis], TrellisRun]) -> Solution:
    (model, frame), sentences = _model(problem, notices), read_sentences(problem, notices, problem["tags"])
    notices += near_misses(
        sentences, dict.fromkeys(cue[-1] for cue in model.design.space.rows if cue[0] in ("TW", "TTW"))
    )
    run = lru_cache(maxsize=2)(lambda item: make(model.trellis(sentences.words[item])))
    solution = per_sentence(problem, sentences, run, lambda item: run(item).result())
    return replace(solution, editor=frame.editor, options=frame.options)


def viterbi(problem: Problem, notices: list[Notice]) -> Solution:
    return _per_sentence(problem, notices, ViterbiRun)


def why_not(problem: Problem, notices: list[Notice]) -> Solution:
    (model, frame), sentences = _model(problem, notices), read_sentences(problem, notices, problem["tags"])
    solution = rival.why_not(problem, notices, sentences, model.tags, model.trellis)
    return replace(solution, editor=frame.editor, options={"mine": None})


def forward_backward(problem: Problem, notices: list[Notice]) -> Solution:
    return _per_sentence(problem, notices, ForwardBackwardRun)


def prune(problem: Problem, notices: list[Notice]) -> Solution:
    (model, frame), sentences = _model(problem, notices), read_sentences(problem, notices, problem["tags"])
    models, threshold, key = cascade(model), problem["threshold"], scored_key(problem)
    trial = Trial.on(read_corpus(problem, key, notices), models, threshold) if problem.has(key) else None
    run = lru_cache(maxsize=2)(lambda item: PruningRun(models, sentences.words[item], threshold, trial))
    solution = per_sentence(problem, sentences, run, lambda item: run(item).result())
    stages = trial and [
        {"edges": edges, "seconds": seconds, "accuracy": right / trial.tokens}
        for edges, seconds, right in zip(trial.edges, trial.seconds, trial.right, strict=False)
    ]
    options = {"threshold": threshold, **frame.options}
    return replace(solution, report=lambda: solution.result | {"stages": stages}, editor=frame.editor, options=options)


def evaluate(problem: Problem, notices: list[Notice]) -> Solution:
    (model, frame), key = _model(problem, notices), scored_key(problem)
    test = TestSet(_held_out(problem, key, notices, model), model.tags)
    evaluation, options = (
        Evaluation(test, lambda: model, test.unknown_to(model.vocabulary), trellis=Crf.trellis),
        dict(frame.options),
    )
    if problem.has("train"):
        corpus, order = read_corpus(problem, "train", notices), problem["versus_order"]
        if refusal := too_many_transitions(len(corpus.tags), order):
            raise problem.error("versus_order", refusal)
        hmm, options["versus_order"] = Tagger(corpus, order), order
        evaluation.unknown, evaluation.baseline = test.unknown_to(hmm.vocabulary), test.most_frequent_tags(corpus)
        evaluation.rival = Rival(tr("the HMM of order {order}", order=order), test.tagged_by(hmm).tags)
    _ = evaluation.predicted
    return Solution(
        [EvaluationRun(evaluation)], evaluation.result, (), frame.editor, options, scored_on(key, test.corpus)
    )
