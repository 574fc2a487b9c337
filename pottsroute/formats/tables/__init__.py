"""Readers of tables, whether they come as delimited text or in a workbook."""
