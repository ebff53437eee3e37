"""EM for a grammar: learning from sentences that have no trees."""
