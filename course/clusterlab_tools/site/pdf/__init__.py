"""The book as a PDF, which pandoc and Typst make."""
