"""The naive Bayes classifier, for texts and for word senses."""
