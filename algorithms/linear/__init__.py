"""Linear models: weights, the classifier, and the perceptron and gradient ascent for any such model."""
