"""LaTeX: a user's text escaped, formulas in math mode, and whole documents."""
