"""Reducing a unitary to the identity with one-, two- and four-level generators."""
