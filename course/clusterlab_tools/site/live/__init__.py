"""The live chapters: JupyterLite, with a Python that runs in the reader's browser."""
