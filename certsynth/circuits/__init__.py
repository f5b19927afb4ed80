"""Gates, gate sets and circuits. Every list of operations is in time order."""
