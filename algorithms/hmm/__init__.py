"""Hidden Markov models: Viterbi, forward-backward, training and evaluation."""
