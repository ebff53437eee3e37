"""The pictures of events, joint distributions, Bayes' theorem and experiments."""
