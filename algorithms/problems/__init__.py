"""Problem files and what is in them: numbers, tables and corpora, read with care and edited without loss."""
