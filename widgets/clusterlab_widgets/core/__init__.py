"""What every widget shares: its controls, its predictions, its saving and its end."""
