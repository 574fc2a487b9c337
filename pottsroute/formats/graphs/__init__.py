"""Readers of graph files, one module a format."""
