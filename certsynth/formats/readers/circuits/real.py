"""RevLib's .real format for reversible circuits."""

import re
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from certsynth.circuits.gates import Gate
from certsynth.circuits.operands import Circuit
from certsynth.errors import InputError
from certsynth.formats.readers.circuits.netlists import (
    Statement,
    controlled_gate,
    declare_wires,
    find_wires,
    listed,
    statements,
    zero_advice,
)
from certsynth.formats.readers.circuits.standard_gates import require_count
from certsynth.formats.readers.circuits.whole_gates import same_unitary
from certsynth.formats.readers.circuits.words import Word, permuting
from certsynth.formats.readers.loaded import Loaded
from certsynth.formats.readers.source import Source
from certsynth.formats.readers.text import at, counted, placed, shown
from certsynth.limits import Limits, require_within

_GATE = re.compile(r"(t|f|v\+?|p\+?|pi)([0-9]{0,9})")
_NAMES = {"t": "x", "f": "swap", "v": "sx", "v+": "sxdg"}
_REPEATABLE = (".inputbus", ".outputbus", ".state")  # Each gives a name to some wires.
_LABEL = re.compile(r'"([^"]*)"|(\S+)')


class _Definition(NamedTuple):
    """`size` counts its gates and `depth` the definitions below it. `earlier` are the definitions that it may call."""

    label: str
    formals: list[str]
    body: list[Statement]
    earlier: "dict[str, _Definition]"
    size: int
    depth: int


def read_real(source: Source) -> Loaded:
    limits = source.limits
    header, definitions, body = _sections(source.text, limits)
    declared = declare_wires(header[".variables"], limits)
    expansion = _Expansion(limits)
    if definitions:
        _measure(body, definitions, limits)
    gates, places = expansion.gates(body, declared, definitions)
    swaps, order_notes = _output_order(header)
    places = [*places, *[_outputs_line(source.text)] * len(swaps)] if swaps else places
    notes = (*_ancilla_notes(header), *expansion.notes, *order_notes)
    return Loaded(Circuit(len(declared), gates + swaps), source.name, notes, tuple(declared), places=places)


def _sections(text: str, limits: Limits) -> tuple[dict[str, list[str]], dict[str, _Definition], list[Statement]]:
    header: dict[str, list[str]] = {}
    definitions: dict[str, _Definition] = {}
    lines = statements(text)
    for number, line in lines:
        word, *names = line.split()
        word = word.lower()
        with at(f"line {number}"):
            if word == ".begin":
                _check_variables(header, limits)
                break
            if word == ".define":
                _define(names, _until(".enddefine", lines), definitions, limits)
            elif not word.startswith(".") or word == ".module":
                raise InputError(f"expected a header line or .begin, not {shown(line)}")
            elif word not in _REPEATABLE and header.setdefault(word, names) is not names:
                raise InputError(f"{shown(word)} appears twice")
    body = _until(".end", lines)
    if extra := next(lines, None):
        raise InputError(f"line {extra[0]}: expected nothing after .end, not {shown(extra[1])}")
    return header, definitions, body


def _until(closer: str, lines: Iterator[Statement]) -> list[Statement]:
    body: list[Statement] = []
    for number, line in lines:
        if line.split(maxsplit=1)[0].lower() == closer:
            return body
        body.append((number, line))
    raise InputError(f"there is no {closer}, so the file may be cut short")


def _check_variables(header: dict[str, list[str]], limits: Limits) -> None:
    count = len(declare_wires(header.get(".variables", []), limits))
    if header.get(".numvars", [str(count)]) != [str(count)]:
        raise InputError(f".numvars disagrees with the {counted(count, 'name')} in .variables")


def _define(names: list[str], lines: list[Statement], definitions: dict[str, _Definition], limits: Limits) -> None:
    body = [(number, line) for number, line in lines if not line.startswith(".")]  # Such as .cost and .description.
    if not names:
        raise InputError(".define needs the name of a gate")
    label = names[0].lower()
    if label in definitions:
        raise InputError(f"the gate {shown(label)} is defined twice")
    if body:
        called = (_find(line.split(), definitions) for _, line in body)
        earlier = {definition.label: definition for definition in called if definition}
        definitions[label] = _Definition(label, names[1:], body, earlier, *_measure(body, earlier, limits))


def _find(words: list[str], definitions: dict[str, _Definition]) -> _Definition | None:
    """The file's own meaning of a gate, whose label may state the number of its wires or leave it out."""
    label, width = words[0].lower(), len(words) - 1
    if label in definitions:
        return definitions[label]
    stem = label.removesuffix(str(width))
    other = definitions.get(f"{label}{width}" if stem == label else stem)
    return other if other and len(other.formals) in (0, width) else None


def _measure(body: list[Statement], definitions: dict[str, _Definition], limits: Limits) -> tuple[int, int]:
    """The size and the depth of these lines, checked before anything is expanded."""
    called = [_find(line.split(), definitions) for _, line in body]
    size = sum(definition.size if definition else 1 for definition in called)
    depth = 1 + max((definition.depth for definition in called if definition), default=0)
    require_within(limits, "gates", size, "the number of gates")
    require_within(limits, "depth", depth, "the nesting of gate definitions")
    return size, depth


class _Expansion:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.notes: list[str] = []
        self._words: dict[str, Word | None] = {}

    def gates(
        self, body: list[Statement], wires: dict[str, int], own: dict[str, _Definition]
    ) -> tuple[tuple[Gate, ...], Sequence[int]]:
        """The gates, and the line of each."""
        gates: list[Gate] = []
        places = array("I")
        for number, line in body:
            label, *names = words = line.split()
            try:
                definition = _find(words, own)
                if definition and (word := self._word(definition)):
                    require_count(label, "wire", len(definition.formals), len(names))
                    gates += word.on(find_wires(names, wires)).gates() or ()
                else:
                    gates += _built_in(label.lower(), names, wires)
                require_within(self.limits, "gates", len(gates), "the number of gates")
            except InputError as error:
                raise placed(error, f"line {number}") from None
            places.extend([number] * (len(gates) - len(places)))
        return tuple(gates), places

    def _word(self, definition: _Definition) -> Word | None:
        """None if the definition only spells the built-in gate out, as RevLib's do to give its cost."""
        label, formals = definition.label, definition.formals
        if label not in self._words:
            with at(f"in the definition of {shown(label)}"):
                wires = declare_wires(formals, self.limits)
                word = Word(self.gates(definition.body, wires, definition.earlier)[0])
            self._words[label] = word
            with suppress(InputError):  # There may be no such built-in gate.
                if same_unitary(word, Word(_built_in(label, formals, wires)), len(wires)):
                    self._words[label] = None
                else:
                    self.notes.append(f"read {label} as the file defines it; some tools take the built-in {label}")
        return self._words[label]


def _built_in(label: str, names: list[str], declared: dict[str, int]) -> tuple[Gate, ...]:
    """Controls come first, and a control that starts with - is negative."""
    match = _GATE.fullmatch(label)
    if match is None:
        raise InputError(f"unknown gate {shown(label)}")
    kind = match[1]
    if match[2]:
        require_count(label, "wire", int(match[2]), len(names))
    operands = [(name, False) if name in declared else (name.removeprefix("-"), name.startswith("-")) for name in names]
    if kind in _NAMES:
        return (controlled_gate(label, _NAMES[kind], operands, declared),)
    if len(names) < 3:
        raise InputError(f"{label} needs more than {counted(len(names), 'wire')}")
    peres = tuple(controlled_gate(label, "x", part, declared) for part in (operands, operands[:-1]))
    return peres if kind == "p" else peres[::-1]


def _ancilla_notes(header: dict[str, list[str]]) -> Iterator[str]:
    for key, meaning in ((".constants", "constant inputs"), (".garbage", "garbage outputs")):
        marks = "".join(header.get(key, []))
        if marked := [wire for wire, mark in zip(header[".variables"], marks, strict=False) if mark != "-"]:
            zeros = [wire for wire, mark in zip(header[".variables"], marks, strict=False) if mark == "0"]
            advice = zero_advice(zeros, header[".variables"])
            yield f"{key} marks {listed(marked)}: read as ordinary qubits, not as {meaning}{advice}"


def _output_order(header: dict[str, list[str]]) -> tuple[tuple[Gate, ...], tuple[str, ...]]:
    """The swaps that bring each output to the wire of the input with its label, and a note if any is elsewhere."""
    inputs = _label_wires(header.get(".inputs", header[".variables"]))
    outputs = _label_wires(header.get(".outputs", []))
    moved = [label for label, wire in outputs.items() if inputs.get(label, wire) != wire]
    if not moved:
        return (), ()
    sources = {inputs[label]: outputs[label] for label in moved}
    width = len(header[".variables"])
    if set(sources) != set(sources.values()) or max(sources) >= width:
        return (), (f".outputs moves {listed(moved)}, but gives no whole permutation: left every wire in its place",)
    swaps = permuting([sources.get(wire, wire) for wire in range(width)]).gates() or ()
    return swaps, (
        f".outputs permutes {listed(moved)}: read as swaps at the end, though some tools take it for labels",
    )


def _outputs_line(text: str) -> int:
    return next(number for number, line in statements(text) if line.split()[0].lower() == ".outputs")


def _label_wires(words: list[str]) -> dict[str, int]:
    """The wire of each label that occurs once. A label in quotes may hold spaces."""
    labels = [quoted or plain for quoted, plain in _LABEL.findall(" ".join(words))]
    counts = Counter(labels)
    return {label: wire for wire, label in enumerate(labels) if counts[label] == 1}
