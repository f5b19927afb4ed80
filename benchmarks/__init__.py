"""Measurements against the size and speed targets. `python -m benchmarks --help` says how to run them."""
