"""Which stage draws which scene. A stage's module is imported on first use: some need heavy libraries."""

from importlib import import_module
from typing import Any

from algorithms.steps.runs import Scene
from gui.stages.stage import Stage

_STAGES = {
    "TrellisScene": "trellis:TrellisStage",
    "DiagramScene": "diagram:DiagramStage",
    "PathsScene": "paths:PathsStage",
    "TablesScene": "tables:TablesStage",
    "ChainScene": "chain:ChainStage",
}


def stage_for(scene: Scene) -> Stage[Any]:
    module, _, name = _STAGES[type(scene).__name__].partition(":")
    stage: Stage[Any] = getattr(import_module(f"gui.stages.{module}"), name)(scene)
    return stage
