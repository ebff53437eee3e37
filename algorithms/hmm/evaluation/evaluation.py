"""A name that has moved."""

from algorithms.hmm.evaluation.run import TaggerEvaluationRun as EvaluationRun  # alias

__all__ = ["EvaluationRun"]
