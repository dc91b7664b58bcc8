"""The player, which draws scenes and knows nothing of clustering."""
