"""Matrices that are better treated as wholes: permutations, diagonals and tensor products."""
