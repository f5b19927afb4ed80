"""Gate-level search: short circuits without ancillas, from the matrix alone."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from certsynth.synthesis.search.portal import Peeled, search

__all__ = ["Peeled", "search"]


def __getattr__(name: str) -> Any:
    """Load the search, and numpy with it, on first use."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from certsynth.synthesis.search import portal

    return getattr(portal, name)
