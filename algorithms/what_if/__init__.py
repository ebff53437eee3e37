"""Moving one number of a typed model, and finding where the answer flips."""
