"""The fast training loops of linear models: the perceptron, gradient ascent and L-BFGS."""
