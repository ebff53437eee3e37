"""EM for an HMM: learning from sentences that have no tags."""
