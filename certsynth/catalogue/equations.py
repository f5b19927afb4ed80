"""The paper's equations between 2 × 2 matrices, its substitution tables, and its claims about few qubits."""

from collections.abc import Iterator

from certsynth.catalogue.entries import Entry, equation, refutation, symbol
from certsynth.certificate.claims import Identity, Impossibility, Obstruction
from certsynth.circuits.gates import Gate
from certsynth.circuits.operands import Circuit
from certsynth.circuits.simulate import circuit_matrix
from certsynth.synthesis.lowering.constructions import F_NORMAL_FORM, F_SIXTH, F_SQUARED, Gates, operator
from certsynth.synthesis.reduction.lemmas import GAUSSIAN_SUBSTITUTIONS, IMAGINARY_SUBSTITUTIONS, spell

_ZXF = "z x f"
_FZ_CHAIN = (
    f"{F_SIXTH} x z x {_ZXF} x {_ZXF} {F_SQUARED}",
    f"{F_SIXTH} x z {_ZXF} x {F_SQUARED}",
    f"f {F_SIXTH} x {F_SQUARED}",
    "f z",
)
_EQUATIONS = (
    ("f-squared", "F² = iH", "sec:circuits", F_SQUARED, "i h"),
    ("f-normal-form", "F = SHTSHTSHSω⁻¹", "sec:circuits", "f", F_NORMAL_FORM),
    ("omega", "ω = SHSHSH", "cor:gaussiancircs", "omega", "s h s h s h"),
    ("f-sixth", "F⁶ = −iH", "prop:unrealcircs", F_SIXTH, "idg h"),
    ("zxf-squared", "(ZXF)² = I", "prop:unrealcircs", f"{_ZXF} {_ZXF}", ""),
    ("zxf-braid", "X(ZXF)X(ZXF)X = ZXF", "prop:unrealcircs", f"x {_ZXF} x {_ZXF} x", _ZXF),
    ("zx-inverts-xz", "(ZX)(XZ) = I", "app:unreal", "z x x z", ""),
    ("xz-anticommute", "XZ = −ZX", "prop:qztwo", "x z", "neg z x"),
    ("zf-1", "(ZXF)X(ZXF)X = X(ZXF)", "prop:qztwo", f"{_ZXF} x {_ZXF} x", f"x {_ZXF}"),
    ("zf-2", "X(ZXF) = −ZF", "prop:qztwo", f"x {_ZXF}", "neg z f"),
    ("fz-1", "F⁶(XZ)X(ZXF)X(ZXF)F² = F⁶(XZ)(ZXF)XF²", "prop:qztwo", *_FZ_CHAIN[:2]),
    ("fz-2", "F⁶(XZ)(ZXF)XF² = FF⁶XF²", "prop:qztwo", *_FZ_CHAIN[1:3]),
    ("fz-3", "FF⁶XF² = FZ", "prop:qztwo", *_FZ_CHAIN[2:]),
)

_TABLES = {"prop:ancillafreeunreal": IMAGINARY_SUBSTITUTIONS, "prop:ancillafreegauss": GAUSSIAN_SUBSTITUTIONS}
_OMITTED_ROW = "F"
_MONOMIALS = ("", "z", "s", "s x")


def equations() -> Iterator[Entry]:
    for name, title, source, left, right in _EQUATIONS:
        yield Entry(name, title, source, Identity(equation(operator(left, 0), operator(right, 0), 1)))


def _on_a_qubit(product: str) -> Gates:
    """A word of generators on two levels. A one-level phase becomes a scalar under a control or an anticontrol."""
    placings = {(0, 1): ((0,), (), ()), (1,): ((), (0,), ()), (0,): ((), (), (0,))}
    return tuple(Gate(op.name, *placings[op.levels]) for op in spell(product))


def _rows() -> Iterator[tuple[str, str, str, str, str]]:
    """Each row's name, source, move and substitute, and the monomial M for which substitute = M · move."""
    for source, rows in _TABLES.items():
        for move, substitute in rows.items():
            goal = circuit_matrix(_on_a_qubit(substitute), 1)
            factor = next(m for m in _MONOMIALS if circuit_matrix(_on_a_qubit(move) + operator(m, 0), 1) == goal)
            yield "substitution-" + move.replace("ω", "w").replace(" ", "-").lower(), source, move, substitute, factor


def _bracketed(product: str) -> str:
    return "".join(f"({factor})" for factor in product.split())


def substitutions() -> Iterator[Entry]:
    for name, source, move, substitute, factor in _rows():
        title = f"{_bracketed(substitute)} = {f'{symbol(factor)} · ' * bool(factor)}{move}"
        sides = equation(_on_a_qubit(substitute), _on_a_qubit(move) + operator(factor, 0), 1)
        yield Entry(name, title, source, Identity(sides))


def inexact_substitutions() -> Iterator[Entry]:
    for name, source, move, substitute, factor in _rows():
        if factor and move != _OMITTED_ROW:
            claim = refutation(equation(_on_a_qubit(substitute), _on_a_qubit(move), 1))
            yield Entry(f"refuted-{name}", f"{_bracketed(substitute)} is not {move}", source, claim)


def impossibilities() -> Iterator[Entry]:
    """Two counterexamples to the remark on n < 4, and the appendix's own exception at n = 2."""
    no_clifford = Obstruction("pauli", pauli="IX")
    for name, what, source, product, k, obstruction in (
        ("ccs", "CCS", "sec:intro", "s", 2, Obstruction("determinant", power=2)),
        ("cs", "CS", "sec:intro", "s", 1, no_clifford),
        ("cwsh", "Controlled ωSH", "app:gaussian", "s wh", 1, no_clifford),
        ("cwhs", "Controlled ωHS", "app:gaussian", "wh s", 1, no_clifford),
    ):
        claim = Impossibility("gaussian", Circuit(k + 1, operator(product, k, *range(k))), "none", False, obstruction)
        yield Entry(f"impossible-gaussian-{name}", f"{what} has no ancilla-free gaussian circuit", source, claim)
