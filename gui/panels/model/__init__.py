"""The panel with the model's tables and options."""
