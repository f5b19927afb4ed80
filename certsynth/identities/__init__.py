"""Equivalence of circuits, and files of identities."""
