"""From a unitary to a circuit. Nothing here is trusted: the checkers confirm every result."""
