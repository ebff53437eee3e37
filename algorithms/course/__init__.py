"""The bundled lessons, and a lecturer's own."""
