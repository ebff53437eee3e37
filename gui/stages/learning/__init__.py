"""The pictures of a training, which show what is learnt, and those of a tagger's evaluation."""
