"""The .qc format of T-par and Feynman, with gates that it lacks spelled out in those that it has."""

from certsynth.algebra.phase import omega_power
from certsynth.circuits.gates import Gate, gate, global_phase, inverse
from certsynth.errors import InputError
from certsynth.formats.writers.spelling import unfold, without_anticontrols
from certsynth.formats.writers.subject import Program, angle

_NAMES = {"x": "X", "y": "Y", "z": "Z", "h": "H", "s": "S", "sdg": "S*", "t": "T", "tdg": "T*"}
_CS = (gate("t", 0), gate("t", 1), gate("cx", 0, 1), gate("tdg", 1), gate("cx", 0, 1))
_CONTROLLED_ONCE = {"s": _CS, "sdg": inverse(_CS)}


def write(program: Program) -> str:
    power = omega_power(program.phase)
    if power is None:
        raise _inexpressible(f"the global phase exp(i*({angle(program.phase)}))")
    names = [f"q{wire}" for wire in range(program.wires)]
    inputs = [name for wire, name in enumerate(names) if wire not in program.clean]
    head = f"{program.comments('#', 'q{}')}.v {' '.join(names)}\n.i {' '.join(inputs)}\n\nBEGIN\n"
    return "".join([head, program.spell(_lines), *map(_lines, global_phase(power)), "END\n"])


def _inexpressible(what: str) -> InputError:
    return InputError(f"the .qc format cannot express {what}; export the circuit as qasm3")


def _lines(original: Gate) -> str:
    def spell(g: Gate) -> str:
        if g.name in ("x", "z") or (g.name in _NAMES and not g.controls):
            name = "tof" if g.name == "x" and g.controls else _NAMES[g.name]
            return f"{name} {' '.join(f'q{wire}' for wire in g.wires)}\n"
        if g.name in _CONTROLLED_ONCE and len(g.controls) == 1:
            return "".join(spell(part.on(g.wires)) for part in _CONTROLLED_ONCE[g.name])
        if g.name in ("s", "sdg", "t", "tdg"):
            raise _inexpressible(f"the gate '{original}'")
        return "".join(map(spell, unfold(g)))

    return "".join(map(spell, without_anticontrols(original)))
