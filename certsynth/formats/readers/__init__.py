"""Readers of circuits and matrices, one format a file. `load` chooses among them."""
