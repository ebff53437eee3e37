"""Extensions that were written for version 0.1 import the bar charts from here. New code uses `algorithms.scenes`."""

from algorithms.scenes.columns import Columns, ColumnsScene, Layer

__all__ = ["Columns", "ColumnsScene", "Layer"]
