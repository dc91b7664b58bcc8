"""The chapters as the book and the PDF both read them, with their widgets recorded."""
