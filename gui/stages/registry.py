"""Which stage draws which scene. A new picture needs one line in `_STAGES`.

A stage's module is imported on first use, because some need libraries that are slow to load.
"""

from importlib import import_module
from typing import Any

from algorithms.scenes.pictures import SideBySide
from algorithms.steps.runs import Run, Scene
from gui.stages.stage import Stage

# The name of a scene's class, and its stage as "module under gui.stages:class".
_STAGES = {
    # Pictures for any algorithm
    "PlotScene": "plots.plot:PlotStage",
    "ColumnsScene": "bars.bars:BarsStage",
    "TablesScene": "tables.tables:TablesStage",
    "AreasScene": "areas:AreasStage",
    "FiguresScene": "figures:FiguresStage",
    "SideBySide": "side_by_side:SideBySideStage",
    "RankingScene": "text.ranking:RankingStage",
    "LinesScene": "text.lines:LinesStage",
    "StripScene": "text.strip:StripStage",
    # Pictures of one topic
    "MeasuresScene": "chance.measures:MeasuresStage",
    "MeanScene": "chance.mean:MeanStage",
    "WasteScene": "chance.information.waste:WasteStage",
    "OutcomesScene": "chance.probability.outcomes:OutcomesStage",
    "JointScene": "chance.probability.joint:JointStage",
    "MosaicScene": "chance.probability.mosaic:MosaicStage",
    "NestedSharesScene": "chance.probability.nested_shares:NestedSharesStage",
    "BalanceScene": "chance.probability.balance:BalanceStage",
    "BayesScene": "chance.probability.bayes:BayesStage",
    "DoorsScene": "chance.probability.doors:DoorsStage",
    "LatestDrawsScene": "chance.probability.latest_draws:LatestDrawsStage",
    "CodeScene": "chance.information.code:CodeStage",
    "OverlapScene": "chance.information.overlap:OverlapStage",
    "BinomialScene": "chance.significance.binomial:BinomialStage",
    "SignsScene": "chance.significance.signs:SignsStage",
    "ManyTestsScene": "chance.significance.many_tests:ManyTestsStage",
    "ChainScene": "chain:ChainStage",
    "ChainsScene": "chain:ChainsStage",
    "ContextsScene": "ngrams.contexts:ContextsStage",
    "ReadingScene": "ngrams.reading:ReadingStage",
    "ProductScene": "ngrams.product:ProductStage",
    "LengthsScene": "ngrams.lengths:LengthsStage",
    "DieScene": "ngrams.die:DieStage",
    "JoinedRankings": "text.joined:JoinedRankingsStage",
    "WritingScene": "ngrams.writing:WritingStage",
    "ContingencyScene": "chance.significance.contingency:ContingencyStage",
    "TaggedTextScene": "text.tagged:TaggedTextStage",
    "PairGridScene": "text.pair_grid:PairGridStage",
    "WithAside": "ngrams.aside:WithAsideStage",
    "RaceScene": "ngrams.race:RaceStage",
    "UpdateScene": "update:UpdateStage",
    "RivalsScene": "learning.rivals:RivalsStage",
    "PosteriorsScene": "learning.posteriors:PosteriorsStage",
    "FramedScene": "learning.framed:FramedStage",
    "ErrorsScene": "learning.errors:ErrorsStage",
    "EmissionsScene": "learning.emissions:EmissionsStage",
    "PanelsScene": "classifying.panels:PanelsStage",
    "ListingScene": "classifying.listing:ListingStage",
    "LinearScoresScene": "classifying.scores:ScoresStage",
    "LinearWeightsScene": "classifying.weights:WeightsStage",
    "NaiveBayesScene": "classifying.balance:BalanceStage",
    "CountsScene": "classifying.counts:CountsStage",
    "TallyScene": "classifying.tally:TallyStage",
    "PlaneScene": "plots.plane:PlaneStage",
    "VectorsScene": "plots.vectors:VectorsStage",
    "ContourScene": "plots.contours:ContourStage",
    "TrellisScene": "trellis.trellis:TrellisStage",
    "TrellisTableScene": "trellis.table:TrellisTableStage",
    "DiagramScene": "trellis.diagram:DiagramStage",
    "PathsScene": "trellis.paths:PathsStage",
    "SentenceScene": "trellis.sentence:SentenceStage",
    "ForestScene": "forest.forest:ForestStage",
    "ChartScene": "forest.chart:ChartStage",
    "TreeScene": "trees.trees:TreeStage",
    "FanScene": "learning.fan:FanStage",
    "FamilyScene": "learning.family:FamilyStage",
    "DriftScene": "learning.drift:DriftStage",
    "GridScene": "grid:GridStage",
}


def stage_class(scene: Scene) -> type[Stage[Any]]:
    """Import the stage of a scene's class, or else of the nearest base class that has one."""
    for scene_class in type(scene).__mro__:
        if scene_class.__name__ in _STAGES:
            module, _, name = _STAGES[scene_class.__name__].partition(":")
            stage: type[Stage[Any]] = getattr(import_module(f"gui.stages.{module}"), name)
            return stage
    name = type(scene).__name__
    raise LookupError(f'No stage draws a {name}. Add the line "{name}": "module:Class" to gui/stages/registry.py.')


def stage_for(scene: Scene) -> Stage[Any]:
    return stage_class(scene)(scene)


def preload(run: Run) -> None:
    """Import what the run's first picture needs. It makes no widget, so any thread may call it."""
    waiting = list(run.scenes[:1])
    while waiting:
        scene = waiting.pop()
        stage_class(scene)
        if isinstance(scene, SideBySide):
            waiting += [part for part, _ in scene.parts]
        waiting += [inner for inner in vars(scene).values() if isinstance(inner, Scene)]
