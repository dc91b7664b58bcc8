"""The checker's engine: what an exercise is, and how an answer is judged. It knows no chapter."""
