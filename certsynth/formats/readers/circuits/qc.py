"""The .qc format of Feynman, T-par and QCViewer, and the .tfc format that it grew from."""

import re
from array import array
from collections.abc import Iterator
from typing import NamedTuple

from certsynth.circuits.gates import Gate, adjoint_name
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
from certsynth.formats.readers.circuits.standard_gates import require_count, standard_word
from certsynth.formats.readers.circuits.words import Word
from certsynth.formats.readers.loaded import Loaded
from certsynth.formats.readers.scalars.angles import AngleLog, recovery_note
from certsynth.formats.readers.scalars.evaluate import PI
from certsynth.formats.readers.scalars.expressions import parse_expression
from certsynth.formats.readers.scalars.radians import as_angle, evaluate_radians
from certsynth.formats.readers.source import Source
from certsynth.formats.readers.text import at, counted, placed, shown
from certsynth.limits import Limits, require_within

_GATES = {
    **{name: name for name in ("x", "y", "z", "h", "s", "t", "swap")},
    **dict.fromkeys(["tof", "not", "cnot", "cx", "ccx"], "x"),
    **dict.fromkeys(["cz", "ccz"], "z"),
    **{"p": "s", "v": "sx", "v+": "sxdg"},
}
_LEAST_CONTROLS = {"cnot": 1, "cx": 1, "cz": 1, "ccx": 2, "ccz": 2}
_MAIN = ""  # The circuit is the block without a name or, failing that, the one called main.
_BEGIN = re.compile(r"begin\b\s*([^\s(]*)(.*)", re.I)
_END = re.compile(r"end(?!\S)", re.I)
_CALL = re.compile(r"([^\s(^]*)\s*(?:\^\s*(-?[0-9]{1,18})\b)?(.*)")
_ROTATION = re.compile(r"(r[xyz])\s*\((.*)\)(?:\^(-?[0-9]{1,18})\b)?(.*)", re.I)
_ROTATION_NOTE = (
    "read a rotation by θ with the eigenvalues 1 and exp(iθ), as Feynman reads Rz; Qiskit's has another phase"
)


class _Block(NamedTuple):
    """A block without `formals` acts on the wires of the circuit."""

    formals: dict[str, int]
    body: list[Statement]


def read_qc(source: Source) -> Loaded:
    header, blocks = _sections(source.text, source.limits)
    declared = declare_wires(header[".v"], source.limits)
    expansion = _Expansion(declared, blocks, source.limits)
    if len(blocks) > 1:
        expansion.require_size(_MAIN)
    gates = expansion.gates(_MAIN)
    notes = (
        *_header_notes(header),
        *recovery_note(expansion.angles.recovered),
        *[_ROTATION_NOTE] * expansion.has_rotation,
    )
    return Loaded(
        Circuit(len(declared), gates),
        source.name,
        notes,
        tuple(declared),
        places=expansion.places,
        angle_log=expansion.angles,
    )


def _names(text: str) -> list[str]:
    return re.sub("[(),]", " ", text).split()


def _sections(text: str, limits: Limits) -> tuple[dict[str, list[str]], dict[str, _Block]]:
    header: dict[str, list[str]] = {}
    blocks: dict[str, _Block] = {}
    lines = statements(text, separator=";")
    for number, line in lines:
        with at(f"line {number}"):
            if line.startswith(".") and _MAIN not in blocks:
                word, *names = _names(line)
                if word.lower() == ".v":
                    if ".v" in header:
                        raise InputError(".v appears twice")
                    declare_wires(names, limits)
                header[word.lower()] = names
                continue
            begin = _BEGIN.fullmatch(line)
            if begin is None or ".v" not in header:
                expected = "nothing after END" if _MAIN in blocks else "BEGIN" if ".v" in header else "the .v line"
                raise InputError(f"expected {expected}, not {shown(line)}")
            name, formals = begin[1], _names(begin[2])
            if name in blocks:
                what = f"the subcircuit {shown(name)}" if name else "the circuit"
                raise InputError(f"{what} is defined twice")
            blocks[name] = _Block(declare_wires(formals, limits) if formals else {}, _body(lines))
    main = blocks.pop(_MAIN, None) or blocks.pop("main", None)
    if main is None:
        raise InputError("there is no circuit between BEGIN and END")
    blocks[_MAIN] = main._replace(formals={})
    return header, blocks


def _body(lines: Iterator[Statement]) -> list[Statement]:
    body: list[Statement] = []
    for number, line in lines:
        if _END.match(line):
            return body
        body.append((number, line))
    raise InputError("BEGIN has no END, so the file may be cut short")


def _header_notes(header: dict[str, list[str]]) -> Iterator[str]:
    wires = header[".v"]
    inputs, outputs = set(header.get(".i", wires)), header.get(".o", wires)
    if ancillas := [wire for wire in wires if wire not in inputs]:
        reading = "read as ordinary qubits, not as ancillas that start at 0"
        yield f".i leaves out {listed(ancillas)}: {reading}{zero_advice(ancillas, wires)}"
    if outputs != wires and sorted(outputs) == sorted(wires):
        yield ".o lists the wires in another order than .v: read as a set, as Feynman does, not as a permutation"


class _Expansion:
    """The gates of each block. A file's own block wins over a built-in gate, wherever it stands."""

    def __init__(self, declared: dict[str, int], blocks: dict[str, _Block], limits: Limits) -> None:
        self.declared = declared
        self.blocks = blocks
        self.limits = limits
        self.angles = AngleLog()
        self.has_rotation = False
        self.places = array("I")
        self._sizes: dict[str, int] = {}
        self._gates: dict[str, tuple[Gate, ...]] = {}

    def require_size(self, name: str, callers: tuple[str, ...] = ()) -> int:
        """Count the gates before any subcircuit is expanded."""
        if name not in self._sizes:
            require_within(self.limits, "depth", len(callers), "the nesting of subcircuits")
            size = 0
            for number, line in self.blocks[name].body:
                label, repeats, _ = _CALL.findall(line)[0]
                inner = self._subcircuit(label)
                if inner == name or inner in callers:
                    raise InputError(f"line {number}: the subcircuit {shown(label)} calls itself")
                size += (self.require_size(inner, (*callers, name)) if inner else 1) * (abs(int(repeats or 1)) or 1)
                require_within(self.limits, "gates", size, f"line {number}: the number of gates")
            self._sizes[name] = size
        return self._sizes[name]

    def gates(self, name: str) -> tuple[Gate, ...]:
        if name not in self._gates:
            formals, body = self.blocks[name]
            gates: list[Gate] = []
            known: dict[str, tuple[Gate, ...]] = {}
            for number, line in body:
                try:
                    if line not in known:
                        known[line] = self._statement(line, formals or self.declared)
                    require_within(self.limits, "gates", len(gates) + len(known[line]), "the number of gates")
                except InputError as error:
                    raise placed(error, f"line {number}") from None
                gates += known[line]
                if name == _MAIN:
                    self.places.extend([number] * len(known[line]))
            self._gates[name] = tuple(gates)
        return self._gates[name]

    def _subcircuit(self, label: str) -> str | None:
        name = label if label in self.blocks else label.removesuffix("*")
        return name if name in self.blocks and name != _MAIN else None

    def _statement(self, line: str, wires: dict[str, int]) -> tuple[Gate, ...]:
        label, repeats, rest = _CALL.findall(line)[0]
        if name := self._subcircuit(label):
            word = self._call(name, _names(rest), wires)
            word = word if name == label else word.inverse()
        elif rotation := _ROTATION.fullmatch(line):
            label, radians, repeats, rest = rotation.groups()
            require_count(label, "wire", 1, len(_names(rest)))
            word = self._rotation(label, radians).on(find_wires(_names(rest), wires))
        else:
            word = Word((_built_in(label, _names(rest), wires),))
        return (word.power(int(repeats), self.limits) if repeats else word).steps

    def _call(self, name: str, operands: list[str], wires: dict[str, int]) -> Word:
        require_count(shown(name), "wire", len(self.blocks[name].formals), len(operands))
        word = Word(self.gates(name))
        if operands:
            return word.on(find_wires(operands, wires))
        if wires is not self.declared:
            raise InputError(f"{shown(name)} acts on the circuit's own wires, which a block with wires cannot reach")
        return word

    def _rotation(self, label: str, radians: str) -> Word:
        """Feynman writes an angle as in 3pi/2^2."""
        expression = parse_expression(radians, self.limits, juxtapose=True)
        angle = as_angle(evaluate_radians(expression, {"pi": PI} if "pi" in radians else {}, self.limits, self.angles))
        self.has_rotation = True
        to_z = {"rx": Word.spell("h 0"), "ry": Word.spell("sx 0"), "rz": Word()}[label.lower()]
        turn = standard_word("p", (angle,))
        self.angles.spelled(turn.steps, radians)
        return to_z + turn + to_z.inverse()


def _built_in(label: str, names: list[str], declared: dict[str, int]) -> Gate:
    """Controls come first, a control that ends in ' is negative, and * or d marks an adjoint."""
    key = label.lower() if label.lower() in _GATES else re.sub(r"(?:\*|dg?)\Z", "", label.lower())
    kind = _GATES.get(key) or {f"t{len(names)}": "x", f"f{len(names)}": "swap"}.get(key)
    if kind is None:
        raise InputError(f"unknown gate {shown(label)}")
    operands = [(name, False) if name in declared else (name.removesuffix("'"), name.endswith("'")) for name in names]
    gate = controlled_gate(label, kind if key == label.lower() else adjoint_name(kind), operands, declared)
    controls = len(gate.controls + gate.anticontrols)
    if controls < _LEAST_CONTROLS.get(key, 0):
        raise InputError(f"{shown(label)} needs more than {counted(len(names), 'wire')}")
    if controls and kind in ("h", "s", "t", "y"):
        raise InputError(
            f"{shown(label)} on several wires is ambiguous: tools read it as controlled, or as one on each"
        )
    return gate
