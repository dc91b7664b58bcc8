"""A student's own copies of the chapters: `lab`, `copy`, `progress` and `update`."""
