"""Parts of pictures that several widgets use."""
