"""Exact numbers and matrices over Q(ω), where ω = e^{iπ/4}."""
