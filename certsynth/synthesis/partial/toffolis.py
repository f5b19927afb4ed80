"""Toffoli gates over `clifford-cs`. One takes three CS gates, or two with a phase that the target may not notice."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from certsynth.circuits.gates import Gate, gate, inverse
from certsynth.synthesis.search.target import Target

_MOST_PAIRED = 12

_Word = tuple[Gate, ...]


def with_fewer_cs(gates: Sequence[Gate], target: Target) -> _Word:
    """The circuit with two CS gates for each Toffoli gate, or pair of them, whose third the target does not need."""
    same = replace(target.of_circuit(gates), up_to_phase=False)
    words: list[_Word] = [(g,) for g in gates]
    for change in _changes(gates):
        trial = [change.get(k, word) for k, word in enumerate(words)]
        if all(len(words[k]) == 1 for k in change) and same.is_met_by([g for word in trial for g in word]):
            words = trial
    return tuple(g for word in words for g in word)


def _changes(gates: Sequence[Gate]) -> Iterator[dict[int, _Word]]:
    """Words to put at some places. The phase may not matter, be undone on a target that holds the AND, or cancel."""
    relative = {k: _relative_toffoli(*g.wires) for k, g in enumerate(gates) if g.label == "ccx"}
    for k, word in relative.items():
        repair = gate("s", *gates[k].targets)
        yield from ({k: word}, {k: (*word, repair)}, {k: (repair, *word)})
    for j, k in combinations(relative, 2) if len(relative) <= _MOST_PAIRED else ():
        yield {j: relative[j], k: inverse(relative[k])}


def _relative_toffoli(a: int, b: int, target: int) -> _Word:
    """The Toffoli gate, times −i where both controls are 1."""
    turn, flip = gate("h", target), gate("cx", b, target)
    return turn, gate("cs", a, target), flip, gate("csdg", a, target), flip, turn
