"""Gate-level search: short circuits without ancillas, from the matrix alone. `portal` is the way in."""
