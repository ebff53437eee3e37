"""Events, conditional probability, Bayes' theorem and expectation."""
