"""What the window shows, apart from any widget: the document, its solution and the user's place in it."""
