"""Names that have moved."""

from algorithms.learning.scoring import F1  # alias
from algorithms.pcfg.evaluation.measures import ParsedTest as Evaluation  # alias
from algorithms.pcfg.evaluation.run import ParserEvaluationRun as EvaluationRun  # alias

__all__ = ["F1", "Evaluation", "EvaluationRun"]
