"""The book's web pages, which Sphinx makes."""
