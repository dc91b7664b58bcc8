"""The Stirling explorer, and its four views."""
