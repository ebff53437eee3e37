"""Which stage draws which scene. A stage's module is imported on first use: some need heavy libraries."""

from importlib import import_module
from typing import Any

from algorithms.steps.runs import Run, Scene
from gui.stages.stage import Stage

_STAGES = {
    "TrellisScene": "trellis.trellis:TrellisStage",
    "DiagramScene": "trellis.diagram:DiagramStage",
    "PathsScene": "trellis.paths:PathsStage",
    "TablesScene": "tables.tables:TablesStage",
    "ChainScene": "chain:ChainStage",
    "CurvesScene": "curves:CurvesStage",
    "HeatScene": "heat:HeatStage",
    "BarsScene": "bars.bars:BarsStage",
    "SentenceScene": "trellis.sentence:SentenceStage",
    "ForestScene": "forest.forest:ForestStage",
    "ChartScene": "forest.chart:ChartStage",
    "TreeScene": "trees.trees:TreeStage",
    "FanScene": "trees.fan:FanStage",
    "FamilyScene": "trees.family:FamilyStage",
    "ColumnsScene": "columns:ColumnsStage",
    "GraphScene": "graphs:GraphStage",
    "AreasScene": "areas:AreasStage",
    "FiguresScene": "figures:FiguresStage",
    "SideBySide": "side_by_side:SideBySideStage",
    "RankingScene": "text.ranking:RankingStage",
    "LinesScene": "text.lines:LinesStage",
    "StripScene": "text.strip:StripStage",
    "CodeScene": "trees.code:CodeStage",
    "SignedBarsScene": "signed_bars:SignedBarsStage",
    "UpdateScene": "update:UpdateStage",
    "RivalsScene": "rivals:RivalsStage",
    "PlaneScene": "plots.plane:PlaneStage",
    "ContourScene": "plots.contours:ContourStage",
}


def _class_for(scene: Scene) -> type[Stage[Any]]:
    module, _, name = _STAGES[type(scene).__name__].partition(":")
    found: type[Stage[Any]] = getattr(import_module(f"gui.stages.{module}"), name)
    return found


def stage_for(scene: Scene) -> Stage[Any]:
    return _class_for(scene)(scene)


def preload(run: Run) -> None:
    """Import what the run's first picture needs. It makes no widget, so any thread may call it."""
    for scene in run.scenes[:1]:
        _class_for(scene)
