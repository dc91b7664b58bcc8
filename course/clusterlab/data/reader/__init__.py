"""Reading a file as people save it: bytes, then cells, then a header and rows, then columns."""
