"""Reading and writing files."""

read = write = None
