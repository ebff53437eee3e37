"""The nested runs of a lexicalised model: a factor opens into its interpolation, and that into counts and weights."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache

from algorithms.language import mark, tr
from algorithms.lexicalised import symbols
from algorithms.lexicalised.interpolation import CountKey, Interpolation, TagKey
from algorithms.lexicalised.model.charniak import Model
from algorithms.lexicalised.model.estimates import Bucket
from algorithms.lexicalised.model.treebank import Factor
from algorithms.lexicalised.weights_run import explain_weights
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Role, shown
from algorithms.steps.runs import Run, Step
from algorithms.steps.tables import Entry, Table, table_of
from algorithms.steps.worksheets import Sheet, Worksheet, single_step

PSEUDOCODE = Pseudocode(
    contexts=mark("for each context, from the most specific:"),
    count=mark("  count the outcome in it, and all outcomes"),
    estimate=mark("  p′ = their ratio"),
    bucket=mark("the contexts' counts choose a bucket of λ"),
    p=mark("p = Σ λ · p′, over the contexts that were seen"),
)


class ExplainedModel:
    """A trained model that can say where each of its numbers comes from."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.interpolation = Interpolation(model)
        self.weights = (self.interpolation.rule_weights, self.interpolation.dependent_weights)
        self._factor_run = lru_cache(maxsize=64)(self._make_factor_run)

    def p(self, factor: Factor) -> Ref:
        return self.interpolation.p(factor)

    def table(self, factors: Sequence[Factor]) -> Table:
        """A list of some factors."""
        cells: dict[Entry, Ref] = {((symbols.factor_text(ref),), "p"): ref for ref in map(self.p, factors)}
        return replace(table_of(tr("Factors"), "", Role.TRANSITION, cells), is_list=True)

    def explain(self, quantity: Quantity) -> Run | None:
        """A quantity may be left over from another model, so its key is checked against this one."""
        grammar = self.model.treebank.grammar
        key = quantity.key
        if isinstance(key, Factor):
            return self._factor_run(key) if key.given[0] in grammar.totals else None
        if isinstance(key, TagKey):
            return self._tag_run(key)
        if isinstance(key, CountKey):
            return self._count_run(key, is_total=quantity.symbol == symbols.CONTEXT_COUNT)
        return explain_weights(self.weights, quantity) or grammar.explain(quantity)

    def _make_factor_run(self, factor: Factor) -> Run:
        """The estimate of each level, and then their weighted mean."""
        bucket = self.interpolation.bucket(factor)
        bucket_name = self.interpolation.weights_of(factor).bucket_text(bucket)
        sheet = Sheet()
        sheet.begin(tr("estimates"))
        for level, is_seen in enumerate(bucket.seen):
            sheet.add(self._estimate_step(factor, level, is_seen))
        sheet.begin(tr("interpolate"))
        if self.model.settings.by_expected:
            template = mark(
                "The λ are those of the bucket “{bucket}”. They depend on the outcome, so p is not normalised."
            )
        else:
            template = mark("The weighted mean. The λ are those of the bucket “{bucket}”.")
        mean = sheet.add(replace(self.interpolation.p.step(factor), caption=Caption(template, bucket=bucket_name)))

        title = shown(self.model.outcome_text(factor.outcome))
        legend = tr("bucket: {name}", name=bucket_name)

        @cache
        def table() -> Table:
            """A working that writes the mean out needs the steps, but not their picture."""
            return replace(table_of(title, legend, mean.quantity.symbol.role, self._cells(factor, bucket)), zeros=False)

        scene = TablesScene("interpolation", mark("Interpolation"), lambda _: [table()])
        return Worksheet(title, PSEUDOCODE, sheet, [scene], explain=self.explain)

    def _estimate_step(self, factor: Factor, level: int, is_seen: bool) -> Step:
        step = self.interpolation.estimate.step(factor, level)
        if self.interpolation.is_by_tags(factor, level):
            template = mark("By way of its tags, any word can head a {category}. So an unseen head never gets 0.")
            return replace(step, caption=Caption(template, category=factor.given[0]))
        if is_seen:
            template = mark("The relative frequency given {parts}.")
        else:
            template = mark("Given {parts}, nothing was counted, so this estimate gets no weight.")
        caption = Caption(template, parts=", ".join(self.interpolation.weights_of(factor).level_parts(level)))
        count = self.interpolation.count(factor, level)
        return replace(
            step, caption=caption, opens=count.quantity if count.value else None, nested_title=tr("the trees")
        )

    def _cells(self, factor: Factor, bucket: Bucket) -> dict[Entry, Ref]:
        """A row for each level, with its counts, its estimate and its weight."""
        interpolation = self.interpolation
        blank = Ref(symbols.EVENT_COUNT("–"))
        cells: dict[Entry, Ref] = {}
        for level in range(len(bucket.seen)):
            row = (interpolation.level_title(factor, level),)
            has_counts = not interpolation.is_by_tags(factor, level)
            cells[row, "f"] = interpolation.count(factor, level) if has_counts else blank
            cells[row, tr("of")] = interpolation.total(factor, level) if has_counts else blank
            cells[row, "p′"] = interpolation.estimate(factor, level)
            cells[row, "λ"] = interpolation.weights_of(factor).weight(bucket, level)
        return cells

    def _tag_run(self, key: TagKey) -> Run | None:
        if key.tag not in self.model.treebank.head_tags.possible[key.given[0]]:
            return None
        if len(key.given) == 1:
            template = mark("How often such a dependent has a head with this tag, with 1 added for each of its n tags.")
        else:
            template = mark("How often such a dependent has a head with this tag, smoothed with a shorter context.")
        step = replace(self.interpolation.p_tag.step(key.tag, key.given), caption=Caption(template), line="estimate")
        return single_step(key.tag, PSEUDOCODE, step)

    def _count_run(self, key: CountKey, is_total: bool) -> Run | None:
        fields = self.model.estimates(key.factor).fields
        if key.fields not in fields:
            return None
        counted = self.interpolation.total if is_total else self.interpolation.count
        step = counted.step(key.factor, fields.index(key.fields))
        caption = Caption(mark("Counted tree by tree."))
        return single_step(tr("count⟪the noun⟫"), PSEUDOCODE, replace(step, caption=caption, line="count"))
