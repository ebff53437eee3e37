"""The backoff estimator, and what stands on it: n-gram models, language identification and naive Bayes."""
