"""The functions and results of the public Python API."""
