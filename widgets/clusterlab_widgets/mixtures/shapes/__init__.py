"""The shapes explorer, and its views."""
