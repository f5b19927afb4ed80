"""Quipper's ASCII circuits. Each QInit brings a new qubit, so that the wire's last state shows if its QTerm is true."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from certsynth.circuits.gates import gate
from certsynth.circuits.wire_lists import spell_wires
from certsynth.errors import InputError
from certsynth.formats.readers.circuits.netlists import Statement
from certsynth.formats.readers.circuits.recording import Recording
from certsynth.formats.readers.circuits.standard_gates import require_count, standard_word
from certsynth.formats.readers.circuits.words import Word, p
from certsynth.formats.readers.loaded import Loaded
from certsynth.formats.readers.scalars.expressions import parse_expression
from certsynth.formats.readers.scalars.radians import as_angle, evaluate_radians
from certsynth.formats.readers.source import Source
from certsynth.formats.readers.text import at, shown
from certsynth.limits import Limits, require_within

_GATES = {
    **{name: (1, Word.spell(name.lower() + " 0")) for name in "XYZHST"},
    "not": (1, Word.spell("x 0")),
    "omega": (1, Word((), Fraction(1, 4))),
    "iX": (1, Word.spell("x 0").shifted(Fraction(1, 2))),
    "V": (1, Word.spell("sxdg 0")),  # (1 − i)(I + iX)/2, as in Nielsen and Chuang.
    "E": (1, Word.spell("sdg 0, h 0").shifted(Fraction(3, 4))),
    "swap": (2, Word.spell("swap 0 1")),
    "W": (2, Word.spell("cx 0 1, ch 1 0, cx 0 1")),
}
_WIRES = r"\(([0-9, ]*+)\)"
_NUMBER = r"-?[0-9]{1,30}(?:\.[0-9]{1,30})?(?:e[-+]?[0-9]{1,2})?"
_TAIL = r"(?: with controls=\[(?P<controls>[-+0-9, ]*+)\])?(?P<nocontrol> with nocontrol)?"
_GATE = re.compile(rf'(QGate|QRot)\["([^"]*+)"(?:, ?([-+.0-9e]++))?\](\*?){_WIRES}{_TAIL}')
_PHASE = re.compile(rf"G[Pp]hase\(\) with t=({_NUMBER}){_TAIL}(?: with anchors=\[[0-9, ]*+\])?")
_ANCILLA = re.compile(r"Q(Init|Term)([01])\(([0-9]{1,9})\)(?: with nocontrol)?")
_CALL = re.compile(
    rf'Subroutine(?:\(x([0-9]{{1,18}})\))?\["([^"]*+)", shape "(.*)"\](\*?) ?{_WIRES}(?: -> {_WIRES})?{_TAIL}'
)
_ARITY = re.compile(r"(?:none|(?:[0-9]{1,9}:Qbit(?:, ?|\Z))*+)")

_Key = tuple[str, str]
"""The name and the shape of a subroutine."""
_Controls = list[tuple[int, bool]]
"""Wires, with the state that each must have."""


class _Block(NamedTuple):
    inputs: list[int]
    body: list[Statement]
    outputs: list[int]


class _Routine(NamedTuple):
    """A subroutine on `width` wires, with its controls first. Its arguments move from `starts` to `ends`."""

    word: Word
    width: int
    starts: list[int]
    ends: list[int]

    def inverse(self) -> "_Routine":
        return _Routine(self.word.inverse(), self.width, self.ends, self.starts)


def read_quipper(source: Source) -> Loaded:
    blocks = _blocks(source.text)
    reader, main = _Reader(source.limits, blocks), blocks["", ""]
    frame = _Frame(reader.recording, main.inputs, ())
    reader.run(frame, main, ())
    frame.put_first(main.inputs if set(main.inputs) <= set(main.outputs) else main.outputs)
    _note_ancillas(reader.recording, len(main.inputs), set(frame.wire_of.values()))
    return reader.recording.finish(source.name)


def _note_ancillas(recording: Recording, inputs: int, outputs: set[int]) -> None:
    added = range(inputs, len(recording.qubit_names))
    flags = {"--clean": [w for w in added if w not in outputs], "--zero": [w for w in added if w in outputs]}
    if advice := " ".join(f"{flag} {spell_wires(wires)}" for flag, wires in flags.items() if wires):
        recording.note(
            f"read each QInit as a new ordinary qubit; to start them in 0 and check each QTerm, give {advice}"
        )
    if ended := [str(wire) for wire in range(inputs) if wire not in outputs]:
        recording.note(
            f"there are fewer outputs than inputs; it is not checked that qubit {', '.join(ended)} ends in 0"
        )


def _numbers(text: str) -> list[int]:
    return [int(number[:18]) for number in re.findall("[0-9]+", text)]


def _blocks(text: str) -> dict[_Key, _Block]:
    """The circuit and its subroutines, by name and shape."""
    blocks: dict[_Key, _Block] = {}
    name = shape = ""
    block = None
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        key, _, rest = line.partition(":")
        rest = rest.strip()
        if key in ("Inputs", "Outputs") and not _ARITY.fullmatch(rest):
            raise InputError(f"line {number}: expected a list of qubits such as 0:Qbit, not {shown(rest)}")
        if not line or line.startswith("Comment["):
            continue
        if block and key == "Outputs":
            blocks[name, shape], block = block._replace(outputs=_numbers(rest)), None
        elif block:
            block.body.append((number, line))
        elif key == "Inputs" and (name, shape) not in blocks:
            block = _Block(_numbers(rest), [], [])
        elif key in ("Subroutine", "Shape"):
            name, shape = (rest[1:-1], "") if key == "Subroutine" else (name, rest[1:-1])
        elif key != "Controllable":
            raise InputError(f"line {number}: expected a subroutine, not {shown(line)}")
    if block or ("", "") not in blocks:
        raise InputError("the circuit has no Outputs line, so the file may be cut short")
    return blocks


class _Frame:
    """The wires of the circuit or of a subroutine: the controls of the call, the inputs, and then the ancillas."""

    def __init__(self, recording: Recording, inputs: list[int], states: Sequence[bool]) -> None:
        self.recording = recording
        self.controls = [(self.new_wire("a control"), state) for state in states]
        self.wire_of: dict[int, int] = {}  # For the labels that are in use.
        for label in inputs:
            self.bind(label, self.new_wire(f"wire {label}"))

    def new_wire(self, name: str) -> int:
        names = self.recording.qubit_names
        require_within(self.recording.limits, "qubits", len(names) + 1, "the number of qubits")
        names.append(name)
        return len(names) - 1

    def bind(self, label: int, wire: int) -> None:
        if label in self.wire_of:
            raise InputError(f"wire {label} is already in use")
        self.wire_of[label] = wire

    def wire(self, label: int) -> int:
        if label not in self.wire_of:
            raise InputError(f"wire {label} is not in use")
        return self.wire_of[label]

    def release(self, label: int) -> int:
        wire = self.wire(label)
        del self.wire_of[label]
        return wire

    def controls_of(self, statement: re.Match[str]) -> _Controls:
        """A statement's own controls, and those of the call unless it says `with nocontrol`."""
        signed = re.findall("([-+]?) *([0-9]+)", statement["controls"] or "")
        own = [(self.wire(int(label[:18])), sign != "-") for sign, label in signed]
        return own if statement["nocontrol"] else self.controls + own

    def apply(self, word: Word, labels: list[int], controls: _Controls) -> None:
        wires = [wire for wire, _ in controls] + [self.wire(label) for label in labels]
        self.recording.apply("the gate", word.under([state for _, state in controls], len(labels)), wires)

    def put_first(self, labels: list[int]) -> None:
        """Swap these outputs onto wires 0, 1, …."""
        for home, label in enumerate(labels):
            if (wire := self.wire_of[label]) != home:
                self.recording.gates.append(gate("swap", home, wire))
                self.wire_of = {k: {home: wire, wire: home}.get(w, w) for k, w in self.wire_of.items()}
                self.recording.note("added swaps at the end, which bring the outputs to the first qubits")


class _Reader:
    def __init__(self, limits: Limits, blocks: dict[_Key, _Block]) -> None:
        self.limits, self.blocks = limits, blocks
        self.recording = Recording(limits)
        self._routines: dict[tuple[_Key, tuple[bool, ...]], _Routine] = {}

    def run(self, frame: _Frame, block: _Block, callers: tuple[_Key, ...]) -> None:
        for number, line in block.body:
            with at(f"line {number}"):
                self._statement(frame, line, callers)
            frame.recording.place_gates(number)
        if sorted(block.outputs) != sorted(frame.wire_of):
            raise InputError("the Outputs line does not list the wires that are in use")

    def _statement(self, frame: _Frame, line: str, callers: tuple[_Key, ...]) -> None:
        if match := _GATE.fullmatch(line):
            kind, name, parameter, star, wires = match.groups()[:5]
            labels = _numbers(wires)
            width, word = _named(name, len(labels)) if kind == "QGate" else (1, self._rotation(name, parameter or ""))
            require_count(shown(name), "wire", width, len(labels))
            frame.apply(word.inverse() if star else word, labels, frame.controls_of(match))
        elif match := _ANCILLA.fullmatch(line):
            label = int(match[3])
            if match[1] == "Init":
                frame.bind(label, frame.new_wire(f"wire {label}"))
            frame.apply(Word((gate("x", 0),) * int(match[2])), [label], [])
            if match[1] == "Term":
                frame.release(label)
        elif match := _PHASE.fullmatch(line):
            frame.apply(Word((), self.recording.angles.half_turns(float(match[1]))), [], frame.controls_of(match))
        elif match := _CALL.fullmatch(line):
            self._call(frame, match, callers)
        else:
            raise InputError(f"{shown(line)} is not read; only unitary gates, ancillas and subroutines are")

    def _rotation(self, name: str, parameter: str) -> Word:
        if name == "R(2pi/%)" and re.fullmatch(_NUMBER, parameter) and Fraction(parameter):
            return p(2 / Fraction(parameter))
        if name not in ("exp(-i%X)", "exp(-i%Y)", "exp(-i%Z)"):
            raise InputError(f"unknown rotation {shown(f'{name}, {parameter}')}")
        angles = self.recording.angles
        angle = as_angle(evaluate_radians(parse_expression(parameter, self.limits), {}, self.limits, angles))
        word = standard_word("r" + name[-2], (2 * angle,))
        angles.spelled(word.steps, parameter)
        return word

    def _call(self, frame: _Frame, call: re.Match[str], callers: tuple[_Key, ...]) -> None:
        count, name, shape, star, arguments, results = call.groups()[:6]
        repeats, before, after = int(count or 1), _numbers(arguments), _numbers(results or "")
        controls = frame.controls_of(call)
        routine = self._routine((name, shape), tuple(state for _, state in controls), callers)
        routine = routine.inverse() if star else routine
        require_count(shown(name), "wire", len(routine.starts), len(before))
        if len(after) != len(routine.ends) or (repeats != 1 and len(after) != len(before)):
            raise InputError(f"the call has the wrong number of results for {shown(name)}")
        require_within(self.limits, "gates", repeats * max(len(routine.word.steps), 1), "the number of gates")
        if routine.starts == routine.ends and routine.width == len(controls) + len(before):
            routine, repeats = routine._replace(word=routine.word.power(repeats, self.limits)), 1
        wires = [frame.release(label) for label in before]
        for _ in range(repeats):
            given = dict(enumerate(wire for wire, _ in controls)) | dict(zip(routine.starts, wires, strict=True))
            placed = [given[k] if k in given else frame.new_wire(f"an ancilla of {name}") for k in range(routine.width)]
            frame.recording.apply("the call", routine.word, placed)
            wires = [placed[k] for k in routine.ends]
        for label, wire in zip(after, wires, strict=True):
            frame.bind(label, wire)

    def _routine(self, key: _Key, states: tuple[bool, ...], callers: tuple[_Key, ...]) -> _Routine:
        if key not in self.blocks or key in callers or not key[0]:
            raise InputError(f"the subroutine {shown(key[0])} {'calls itself' if key in callers else 'is not defined'}")
        require_within(self.limits, "depth", len(callers) + 1, "the nesting of subroutines")
        if (key, states) not in self._routines:
            block, inner = self.blocks[key], Recording(self.limits)
            frame = _Frame(inner, block.inputs, states)
            starts = list(frame.wire_of.values())
            self.run(frame, block, (*callers, key))
            word, ends = Word(tuple(inner.gates), inner.phase), list(map(frame.wire, block.outputs))
            self._routines[key, states] = _Routine(word, len(inner.qubit_names), starts, ends)
        return self._routines[key, states]


def _named(name: str, wires: int) -> tuple[int, Word]:
    if name == "multinot":
        return wires, Word(tuple(gate("x", wire) for wire in range(wires)))
    if name not in _GATES:
        raise InputError(f"unknown gate {shown(name)}")
    return _GATES[name]
