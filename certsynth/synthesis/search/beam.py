"""What the beam searches share: settings, hashing states and keeping the best, the same on every machine."""

from typing import NamedTuple

import numpy as np

from certsynth.synthesis.search.paulis import Array


class BeamSettings(NamedTuple):
    """A beam's width, first end and choice of columns; its limits; and the score of a unit of excess Pauli weight."""

    width: int
    backwards: bool
    seed: int
    most_blocks: int
    budget: int
    weight_penalty: int


def hash64(values: Array) -> Array:
    """Well-mixed 64-bit hashes of integers, with the multipliers of SplitMix64."""
    mixed = (values.astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ mixed >> np.uint64(31)) * np.uint64(0xBF58476D1CE4E5B9)
    return np.asarray(mixed ^ mixed >> np.uint64(29))


def least(scores: Array, most: int) -> Array:
    """The places of the `most` least scores. Ties go to the earlier place."""
    places = np.arange(len(scores))
    if len(scores) > most:
        places = np.flatnonzero(scores <= np.partition(scores, most)[most])
    return places[np.argsort(scores[places], kind="stable")[:most]]


def unseen(scores: Array, hashes: Array, seen: set[int], most: int) -> list[int]:
    """The places of the `most` least scores whose hashes are distinct and new. Those hashes join `seen`."""
    kept: list[int] = []
    ranking = np.argsort(scores, kind="stable")
    for place, key in zip(ranking.tolist(), hashes[ranking].tolist(), strict=True):
        if key not in seen:
            seen.add(key)
            kept.append(place)
            if len(kept) == most:
                break
    return kept


def earlier_ties(scores: Array, order: Array) -> Array:
    """For each score, how many equal ones come before it in this order of their places."""
    grouped = order[np.argsort(scores[order], kind="stable")]
    ties = np.empty_like(grouped)
    ties[grouped] = np.arange(len(grouped)) - np.searchsorted(scores[grouped], scores[grouped])
    return ties
