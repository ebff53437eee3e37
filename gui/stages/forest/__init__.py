"""Pictures of all parses of a sentence at once: the forest and the chart."""
