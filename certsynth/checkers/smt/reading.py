"""Reads a whole certificate before any rule is tried, so that a malformed file is never reported as rejected."""

from collections import Counter
from collections.abc import Iterable

from . import claims
from .claims import Claim, Operand, Step, Wires
from .decoding import Limits, Node, decode
from .evidence import obstruction_kind, read_comparison, read_obstruction, read_refutation, read_rewrites
from .gates import ADJOINT, GATE_SETS, GATES, SINCE
from .operands import (
    need_circuit,
    need_no_angles,
    need_padding,
    read_bits,
    read_distinct,
    read_entry,
    read_increasing,
    read_letters,
    read_operand,
    read_width,
)
from .operations import Block, Call, Listing, OnLevels, Scope
from .verdict import Malformed, shown

_NEWEST = 2
_OBSERVATIONS = {"differ": 1, "not-proportional": 2, "leak": 1, "depends": 2}
_ABSENT = Listing("", ())


def read(data: bytes, limits: Limits) -> Claim:
    root = decode(data, limits)
    name, version = root.mapping().get("format"), root.mapping().get("version")
    if name != "certsynth":
        raise Malformed("format", f"expected 'certsynth', found {shown(name)}", "version")
    if type(version) is not int or not 1 <= version <= _NEWEST:
        advice = "; upgrade certsynth to read it" if type(version) is int and version > _NEWEST else ""
        raise Malformed("version", f"expected 1 or 2, found {shown(version)}{advice}", "version")
    claim, evidence = root.fields("claim evidence", optional="format version about")
    if "about" in root.mapping():
        for key, value in root.field("about").mapping().items():
            Node(value, f"about[{shown(key)}]").text()
    return _KINDS[claim.field("kind").choice(_KINDS)](claim, evidence, limits._replace(version=version))


def expanded_counts(listing: Listing, blocks: dict[str, Block]) -> dict[str, int]:
    counts: Counter[str] = Counter()
    for name, times in Counter(operation.name for operation in listing.operations).items():
        for gate, count in (blocks[name].counts if name in blocks else {name: 1}).items():
            counts[gate] += times * count
    return dict(counts)


def _added(names: str, limits: Limits) -> str:
    """The optional fields that came with version 2."""
    return names if limits.version > 1 else ""


def _known(names: Iterable[str], limits: Limits) -> list[str]:
    return [name for name in names if SINCE.get(name, 1) <= limits.version]


def _optional_wires(claim: Node, name: str, width: int, taken: list[int]) -> list[int]:
    wires = read_increasing(claim.field(name), width) if claim.has(name) else []
    if both := set(wires) & set(taken):
        raise Malformed(claim.field(name).place, f"wire {min(both)} is both an ancilla and a zero wire")
    return wires


def _relative(claim: Node) -> bool:
    if not claim.has("relative") or not claim.field("relative").boolean():
        return False
    if claim.has("phase"):
        claim.field("phase").text("0", "the phase '0', since the claim is up to relative phases")
    elif not claim.field("up_to_phase").boolean():
        raise claim.field("up_to_phase").expected("true, since the claim is up to relative phases")
    return True


def _is_comparison(claim: Node, evidence: Node, relaxing: str, limits: Limits) -> bool:
    """Whether the evidence is a comparison, as it must be if the claim has one of the fields `relaxing`."""
    if limits.version > 1 and evidence.has("passes"):
        return True
    for name in filter(claim.has, relaxing.split()):
        raise Malformed(evidence.place, f"expected a comparison, since the claim has the field '{name}'")
    return False


def _blocks(node: Node, limits: Limits) -> dict[str, Block]:
    blocks: dict[str, Block] = {}
    for item in node.items():
        label, width, ancillas, means, gates = item.fields("name wires clean means gates")
        name = label.text("[A-Z][A-Za-z0-9_]*", "a capital letter, then letters, digits and underscores")
        if name in blocks:
            raise label.expected("a name that no other block has")
        wires = read_width(width, limits)
        clean = ancillas.integer(0, wires)
        listing = Scope(limits, wires, blocks=blocks).listing(gates)
        depth = 1 + max((blocks[call.name].depth for call in listing.operations if isinstance(call, Call)), default=0)
        limits.enforce("depth", depth, item.place)
        meaning = Scope(limits, wires - clean).plain(means)
        blocks[name] = Block(item.place, wires, clean, meaning, listing, expanded_counts(listing, blocks), depth)
    return blocks


def _steps(node: Node, names: str, applying: Scope, calling: Scope) -> list[Step]:
    steps = []
    wanted = names.split()
    for item in node.items():
        fields = dict(zip(wanted, item.fields(names), strict=True))
        side = fields["side"].choice(("left", "right")) if "side" in fields else "left"
        do, undo = (calling.listing(fields[name]) if name in fields else _ABSENT for name in ("do", "undo"))
        steps.append(Step(item.place, side, applying.applied(fields["apply"]), fields["exponent"].integer(0), do, undo))
    return steps


def _reflection(node: Node, applying: Scope, calling: Scope) -> claims.Reflection:
    listed, turn = node.fields("steps turn")
    steps = _steps(listed, "apply exponent do undo", applying, calling)
    apply, do = turn.fields("apply do")
    operations = applying.applied(apply)
    named = [operation.levels if isinstance(operation, OnLevels) else () for operation in operations]
    levels = {level for some in named for level in some}
    if not all(named) or len(levels) != 2:
        raise Malformed(apply.place, "expected bracketed level operations that name exactly two levels between them")
    return claims.Reflection(node.place, steps, operations, levels, calling.listing(do))


def _gate_set(node: Node, limits: Limits) -> tuple[str, list[str]]:
    if not isinstance(node.value, list):
        name = node.choice(_known(GATE_SETS, limits))
        return name, GATE_SETS[name].gates
    allowed = [name for name in _known(GATES, limits) if GATES[name].wires]
    names = [item.choice(allowed) for item in node.items(filled=True)]
    if len(set(names)) != len(names):
        raise Malformed(node.place, "expected distinct gate names, found one twice")
    return "{" + ", ".join(names) + "}", names


def _synthesis(claim: Node, evidence: Node, limits: Limits) -> Claim:
    _, gate_set, adjoints, ancillas, phase, operand, defined, circuit, counts = claim.fields(
        "kind gate_set adjoints ancillas phase target blocks circuit counts",
        optional=_added("zero clean relative lower_bound", limits),
    )
    name, gates = _gate_set(gate_set, limits)
    clean, dirty = (item.integer(0) for item in ancillas.fields("clean dirty"))
    target = read_operand(operand, limits, isometry=True)
    n, width = target.qubits, target.qubits + clean + dirty
    limits.enforce("qubits", width, ancillas.place)
    inner = _optional_wires(claim, "clean", n, [])
    if len(inner) == n:
        raise Malformed(claim.field("clean").place, "expected a data wire, found only ancillas")
    zero = _optional_wires(claim, "zero", n, inner)
    need_padding(target, list(range(n)), zero, inner)
    wires = Wires(width, [*inner, *range(n, n + clean)], list(range(n + clean, width)), zero, _relative(claim))
    blocks = _blocks(defined, limits)
    calling = Scope(limits, width, blocks=blocks)
    listing = calling.listing(circuit)
    bound = None
    if claim.has("lower_bound"):
        bound = _bound(claim.field("lower_bound"), evidence.field("lower_bound"), n)
        evidence = evidence.without("lower_bound")
    return claims.Synthesis(
        gate_set=name,
        permitted={*gates, *(ADJOINT[gate] for gate in gates if adjoints.boolean())},
        adjoints=adjoints.boolean(),
        wires=wires,
        borrowable=range(n, n + clean),
        phase=phase.phase(limits),
        target=target,
        blocks=blocks,
        circuit=listing,
        counts={key: Node(n, f"{counts.place}[{shown(key)}]").integer() for key, n in counts.mapping().items()},
        evidence=_derivation(claim, evidence, target, calling),
        bound=bound,
    )


def _derivation(
    claim: Node, evidence: Node, target: Operand, calling: Scope
) -> claims.Reduction | claims.Rewrites | claims.Comparison:
    """The evidence of a synthesis."""
    limits, n = calling.limits, target.qubits
    steps_alone = evidence.has("steps") and not evidence.has("reflections")
    if _is_comparison(claim, evidence, "clean relative" if steps_alone else "zero clean relative", limits):
        return read_comparison(evidence, target, None, calling.wires, limits)
    need_no_angles(target)
    if evidence.has("rewrites"):
        return read_rewrites(evidence.fields("rewrites")[0], target, Scope(limits, calling.wires))
    (steps,) = evidence.fields("steps", optional="reflections")
    proof = claims.Reduction(_steps(steps, "side apply exponent undo", Scope(limits, n, 1 << n), calling), [])
    for step in proof.steps:
        if step.side == "right" and claim.has("zero"):
            raise Malformed(f"{step.place}.side", "expected 'left', since the claim has zero wires")
    if evidence.has("reflections"):
        claim.field("ancillas").field("clean").integer(1)
        applying = Scope(limits, n + 1, 2 << n)
        for item in evidence.field("reflections").items(1 << n):
            proof.reflections.append(_reflection(item, applying, calling))
    return proof


def _bound(claimed: Node, evidence: Node, qubits: int) -> claims.Bound:
    count, ancillas = claimed.fields("count ancillas")
    argument, p, q = evidence.fields("argument p q")
    letters = read_letters(p, qubits), read_letters(q, qubits)
    any_ancillas = ancillas.choice(("any", "none")) == "any"
    return claims.Bound(count.integer(1), any_ancillas, argument.choice(("pauli", "so6")), *letters)


def _word(claim: Node, evidence: Node, limits: Limits) -> Claim:
    _, gate_set, phase, operand, word = claim.fields("kind gate_set phase target word")
    operand.field("rows")
    target = read_operand(operand, limits, any_dimension=True)
    scope = Scope(limits, 0, target.dimension)
    steps = claims.Reduction(_steps(evidence.fields("steps")[0], "side apply exponent", scope, scope), [])
    name = gate_set.choice(_known(GATE_SETS, limits))
    return claims.Word(name, phase.phase(limits), target, scope.applied(word, False), steps)


def _pair(claim: Node, last: str, limits: Limits) -> claims.Pair:
    _, qubits, clean_list, dirty_list, left, right, _ = claim.fields(
        f"kind qubits clean dirty left right {last}", optional=_added("zero layout relative", limits)
    )
    n = read_width(qubits, limits)
    clean, dirty = read_increasing(clean_list, n), read_increasing(dirty_list, n)
    if both := set(clean) & set(dirty):
        raise Malformed(dirty_list.place, f"wire {min(both)} is both clean and dirty")
    wires = Wires(n, clean, dirty, _optional_wires(claim, "zero", n, clean + dirty), _relative(claim))
    if not (data := wires.data):
        raise Malformed(claim.place, "expected a data wire, found only ancillas")
    pair = claims.Pair(wires, read_operand(left, limits, isometry=True), read_operand(right, limits), None)
    for operand in (pair.left, pair.right):
        if operand.qubits not in (n, len(data)):
            raise Malformed(
                operand.place, f"expected all {n} qubits or the {len(data)} of data, found {operand.qubits}"
            )
    need_padding(pair.left, pair.wires_of(pair.left), wires.zero, wires.ancillas)
    if not claim.has("layout"):
        return pair
    if pair.right.qubits != n:
        raise Malformed(right.place, f"expected all {n} qubits, since there is a layout, found {pair.right.qubits}")
    start, end = (read_distinct(node, n, n) for node in claim.field("layout").fields("start end"))
    return pair._replace(layout=(start, end))


def _identity(claim: Node, evidence: Node, limits: Limits) -> Claim:
    pair = _pair(claim, "phase", limits)
    phase, width = claim.field("phase").phase(limits), pair.wires.width
    if _is_comparison(claim, evidence, "zero layout relative", limits):
        return claims.Identity(pair, phase, read_comparison(evidence, pair.left, pair.right, width, limits))
    need_no_angles(pair.left, pair.right)
    return claims.Identity(pair, phase, read_rewrites(evidence.fields("rewrites")[0], pair.left, Scope(limits, width)))


def _inequality(claim: Node, evidence: Node, limits: Limits) -> Claim:
    pair = _pair(claim, "up_to_phase", limits)
    up_to_phase = claim.field("up_to_phase").boolean()
    if limits.version > 1 and evidence.has("goal"):
        return claims.Inequality(pair, up_to_phase, read_refutation(evidence, pair, limits))
    need_no_angles(pair.left, pair.right)
    named, peeled, witness = evidence.fields("reason peeled witness")
    reason = named.choice(_OBSERVATIONS)
    if peeled.boolean():
        need_circuit(pair.left, "the witness is peeled")
        need_circuit(pair.right, "the witness is peeled")
    observations = []
    for item in witness.items(_OBSERVATIONS[reason]):
        *states, denominator, left, right = item.fields("input output denominator left right")
        start, end = (read_bits(state, pair.wires.width) for state in states)
        observations.append(
            claims.Observation(item.place, start, end, denominator.integer(1), read_entry(left), read_entry(right))
        )
    return claims.Inequality(pair, up_to_phase, claims.Observations(reason, peeled.boolean(), observations))


def _impossibility(claim: Node, evidence: Node, limits: Limits) -> Claim:
    _, gate_set, operand, ancillas, up_to_phase = claim.fields(
        "kind gate_set target ancillas up_to_phase", optional=_added("zero relative", limits)
    )
    on_qubits = obstruction_kind(evidence, limits) != "ring" or claim.has("zero") or _relative(claim)
    target = read_operand(operand, limits, not on_qubits, isometry=True)
    need_no_angles(target)
    zero = _optional_wires(claim, "zero", target.qubits, [])
    need_padding(target, list(range(target.qubits)), zero, [])
    return claims.Impossibility(
        gate_set=gate_set.choice(_known(GATE_SETS, limits)),
        target=target,
        any_ancillas=ancillas.choice(("any", "none")) == "any",
        up_to_phase=up_to_phase.boolean(),
        zero=zero if claim.has("zero") else None,
        relative=_relative(claim),
        evidence=read_obstruction(evidence, target, limits),
    )


_KINDS = {
    "synthesis": _synthesis,
    "word": _word,
    "identity": _identity,
    "inequality": _inequality,
    "impossibility": _impossibility,
}
