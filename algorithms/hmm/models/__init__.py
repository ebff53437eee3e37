"""The HMM itself, typed as two tables or trained from a tagged corpus."""
