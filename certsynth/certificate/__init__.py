"""Claims with their evidence: writing them, reading them back, and running the checkers."""
