"""Writing files and archives."""
