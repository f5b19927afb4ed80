"""The lemmas behind the reduction, as SMT-LIB for Z3: writing them, and running them."""
