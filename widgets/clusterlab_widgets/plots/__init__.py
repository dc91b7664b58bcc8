"""Still pictures of a result, for a report."""
