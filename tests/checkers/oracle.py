"""A third, naive judge of claims. It ignores the evidence, and multiplies everything out with fractions.

It shares nothing with either checker, and expects a well-formed certificate on a few wires.
"""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import lcm, prod


class Q(tuple):
    """a + bω + cω² + dω³ with rational coefficients."""

    def __new__(cls, a=0, b=0, c=0, d=0):
        return super().__new__(cls, (a, b, c, d))

    def __add__(self, other):
        return Q(*(x + y for x, y in zip(self, other, strict=True)))

    def __neg__(self):
        return Q(*(-x for x in self))

    def __mul__(self, other):
        out = [0] * 8
        for i, x in enumerate(self):
            for j, y in enumerate(other):
                if x and y:
                    out[i + j] += x * y
        return Q(*(out[i] - out[i + 4] for i in range(4)))

    def __bool__(self):
        return any(self)

    def conjugate(self):
        return Q(self[0], -self[3], -self[2], -self[1])


ZERO, ONE, OMEGA, IM, ROOT2, HALF = Q(), Q(1), Q(0, 1), Q(0, 0, 1), Q(0, 1, 0, -1), Q(Fraction(1, 2))
POWERS = [prod([OMEGA] * k, start=ONE) for k in range(8)]


def scaled(factor, rows):
    return [[factor * x for x in row] for row in rows]


def adjoint(rows):
    return [[x.conjugate() for x in column] for column in zip(*rows, strict=True)]


def matmul(a, b):
    columns = list(zip(*b, strict=True))
    return [[sum((x * y for x, y in zip(r, c, strict=True) if x and y), ZERO) for c in columns] for r in a]


def eye(size):
    return [[ONE if i == j else ZERO for j in range(size)] for i in range(size)]


def controlled(rows):
    return eye(2 * len(rows))[: len(rows)] + [[ZERO] * len(rows) + row for row in rows]


X = [[ZERO, ONE], [ONE, ZERO]]
H = scaled(ROOT2 * HALF, [[ONE, ONE], [ONE, -ONE]])
GATES = {
    "neg": [[-ONE]],
    "i": [[IM]],
    "omega": [[OMEGA]],
    "x": X,
    "y": [[ZERO, -IM], [IM, ZERO]],
    "z": [[ONE, ZERO], [ZERO, -ONE]],
    "s": [[ONE, ZERO], [ZERO, IM]],
    "t": [[ONE, ZERO], [ZERO, OMEGA]],
    "h": H,
    "wh": scaled(OMEGA, H),
    "sx": scaled(HALF, [[ONE + IM, ONE + -IM], [ONE + -IM, ONE + IM]]),
    "f": scaled(HALF, [[ONE + IM * ROOT2, ONE], [ONE, -ONE + IM * ROOT2]]),
    "hh": [[x * y for x in first for y in second] for first in H for second in H],
    "swap": [eye(4)[i] for i in (0, 2, 1, 3)],
    "cx": controlled(X),
    "ch": controlled(H),
    "ccx": controlled(controlled(X)),
}
GATES |= {name + "dg": adjoint(GATES[name]) for name in ("i", "omega", "s", "t", "wh", "sx", "f")}
DAGGER = {name: next(other for other in GATES if GATES[other] == adjoint(rows)) for name, rows in GATES.items()}
ARITY = {name: len(rows).bit_length() - 1 for name, rows in GATES.items()}


def whole(x):
    return all(Fraction(c).denominator == 1 for c in x)


def dyadic(x):
    return all(Fraction(c).denominator.bit_count() == 1 for c in x)


def rational(x):
    return not any(x[1:])


def in_d_adjoin(root):
    """Membership of D[root], where root² is rational: x = p + q·root, so that x·root has the rational part q·root²."""
    return lambda x: dyadic(x) and x == Q(x[0]) + Q(Fraction((x * root)[0]) / (root * root)[0]) * root


IN_D, IN_DI = (lambda x: dyadic(x) and rational(x)), in_d_adjoin(IM)
# Gates, generators, and tests of which one must hold of all the entries.
SETS = {
    "classical": ("x cx ccx", "x", [lambda x: x in (ZERO, ONE)]),
    "signed": ("x cx ccx z", "x neg", [lambda x: whole(x) and rational(x)]),
    "monomial-i": ("x cx ccx s", "x neg i", [lambda x: whole(x) and IN_DI(x)]),
    "monomial-omega": ("x cx ccx t", "x neg i omega", [whole]),
    "integral": ("x cx ccx hh", "x neg hh", [IN_D]),
    "super-integral": ("x cx ccx h", "x neg hh", [IN_D, lambda x: IN_D(x * ROOT2)]),
    "real": ("x cx ccx h ch", "x neg h", [in_d_adjoin(ROOT2)]),
    "imaginary": ("x cx ccx f", "x neg f", [in_d_adjoin(IM * ROOT2)]),
    "gaussian": ("x cx ccx wh s", "x neg i wh", [IN_DI]),
    "super-gaussian": ("x cx ccx h s", "x neg i wh", [IN_DI, lambda x: IN_DI(x * ROOT2)]),
    "clifford-t": ("x z s h t cx", "x neg i omega h", [dyadic]),
}


def act(rows, levels, vector):
    """Apply a small matrix to some levels of a vector, which is a dictionary of its nonzero entries."""
    old = [vector.pop(level, ZERO) for level in levels]
    for level, row in zip(levels, rows, strict=True):
        if value := sum((x * y for x, y in zip(row, old, strict=True) if x and y), ZERO):
            vector[level] = value


def act_on_wires(rows, wires, tests, n, vector):
    places = [1 << (n - 1 - wire) for wire in wires]
    offsets = [sum(p * b for p, b in zip(places, bits, strict=True)) for bits in product((0, 1), repeat=len(wires))]
    for base in {state & ~sum(places) for state in vector}:
        if all((base >> (n - 1 - int(test.lstrip("!"))) & 1) != test.startswith("!") for test in tests):
            act(rows, [base + offset for offset in offsets], vector)


def run(ops, size, state):
    """One column of the product of some operations."""
    vector = {state: ONE}
    for op in ops:
        name, _, rest = op.partition(" ")
        if rest == "*":
            for level in range(0, size, 2):
                act(H, [level, level + 1], vector)
        elif rest.startswith("["):
            act(GATES[name], [int(level) for level in rest[1:-1].split(",")], vector)
        else:
            wires, _, tests = rest.partition("if")
            act_on_wires(GATES[name], list(map(int, wires.split())), tests.split(), size.bit_length() - 1, vector)
    return vector


def matrix_of(ops, size):
    columns = [run(ops, size, state) for state in range(size)]
    return [[column.get(i, ZERO) for column in columns] for i in range(size)]


def body(operand):
    if "gates" in operand:
        return matrix_of(operand["gates"], 2 ** operand["qubits"])
    entries = [[Q(*x) if isinstance(x, list) else Q(x) for x in row] for row in operand["rows"]]
    return scaled(Q(Fraction(1, operand["denominator"])), entries)


def spell(values):
    """Some numbers as a certificate writes them: a denominator, and the entries."""
    denominator = lcm(*(Fraction(c).denominator for x in values for c in x))
    return denominator, [int(x[0] * denominator) if rational(x) else [int(c * denominator) for c in x] for x in values]


def exponent(rows):
    return 0 if all(whole(x) for row in rows for x in row) else 1 + exponent(scaled(ROOT2, rows))


def unitary(rows):
    return matmul(adjoint(rows), rows) == eye(len(rows))


def rephased(rows, phase):
    """The matrix times e^{iπ·phase}, or None if that leaves Q(ω)."""
    return None if (4 * phase).denominator > 1 else scaled(POWERS[int(4 * phase) % 8], rows)


def moved(op, wires):
    name, *tokens = op.split()
    return " ".join([name, *(t if t == "if" else "!" * t.count("!") + str(wires[int(t.lstrip("!"))]) for t in tokens)])


def expand(ops, blocks):
    for op in ops:
        name, *wires = op.split()
        if name in blocks:
            yield from expand([moved(inner, wires) for inner in blocks[name]], blocks)
        else:
            yield op


def implemented(rows, n, clean, dirty):
    """The operator on the data wires that a matrix on n wires implements, or None if there is none."""

    def states(wires):
        return [sum(bits) for bits in product(*((0, 1 << (n - 1 - wire)) for wire in wires))]

    data = states([wire for wire in range(n) if wire not in clean + dirty])
    w = [[rows[i][j] for j in data] for i in data]
    for rest, (column, j) in product(states(dirty), enumerate(data)):
        expected = {i + rest: w[row][column] for row, i in enumerate(data)}
        if any(rows[i][j + rest] != expected.get(i, ZERO) for i in range(2**n)):
            return None
    return w


def synthesis(claim):
    target = body(claim["target"])
    n, c, d = len(target).bit_length() - 1, claim["ancillas"]["clean"], claim["ancillas"]["dirty"]
    gates = claim["gate_set"] if isinstance(claim["gate_set"], list) else SETS[claim["gate_set"]][0].split()
    gates = gates + [DAGGER[gate] for gate in gates] * claim["adjoints"]
    flat = list(expand(claim["circuit"], {block["name"]: block["gates"] for block in claim["blocks"]}))
    counts, wires = dict(Counter(op.split()[0] for op in flat)), list(range(n + c + d))
    found = implemented(matrix_of(flat, 2 ** len(wires)), len(wires), wires[n : n + c], wires[n + c :])
    wanted = rephased(target, Fraction(claim["phase"]) + Fraction(claim["target"]["phase"]))
    plain = set(counts) <= set(gates) and not any(" if " in op for op in flat)
    return plain and counts == claim["counts"] and found is not None and found == wanted


def word(claim):
    names = SETS[claim["gate_set"]][1].split()
    extras = {"super-integral": ["h *"], "super-gaussian": ["omega", "omegadg"]}.get(claim["gate_set"], [])
    names += [DAGGER[name] for name in names]
    target = rephased(body(claim["target"]), Fraction(claim["phase"]) + Fraction(claim["target"]["phase"]))
    generators = all(op in extras or ("[" in op and op.split()[0] in names) for op in claim["word"])
    return generators and target is not None and matrix_of(claim["word"], len(target)) == target


def sides(claim):
    """What each side's body implements, and left's phase over right's."""
    bodies, n = [body(claim[key]) for key in ("left", "right")], claim["qubits"]
    operators = [implemented(b, n, claim["clean"], claim["dirty"]) if len(b) == 2**n else b for b in bodies]
    return *operators, Fraction(claim["left"]["phase"]) - Fraction(claim["right"]["phase"])


def identity(claim):
    left, right, phase = sides(claim)
    return None not in (left, right) and rephased(left, phase + Fraction(claim["phase"])) == right


def scalar(rows):
    return rows == scaled(rows[0][0], eye(len(rows)))


def inequality(claim):
    left, right, phase = sides(claim)
    if None in (left, right):
        return True
    return not scalar(matmul(adjoint(left), right)) if claim["up_to_phase"] else rephased(left, phase) != right


def determinant(rows):
    @cache
    def minor(columns):
        row = rows[len(rows) - len(columns)] if columns else None
        terms = ((k, row[j] * minor(columns[:k] + columns[k + 1 :])) for k, j in enumerate(columns) if row[j])
        return sum((-term if k % 2 else term for k, term in terms), ZERO) if columns else ONE

    return minor(tuple(range(len(rows))))


def invariants(rows):
    """Homomorphisms on the monomial matrices, or on all of them, whose values are powers of ω."""
    values = [determinant(rows)]
    if all(sum(map(bool, row)) == 1 for row in rows):
        order = [next(j for j, x in enumerate(row) if x) for row in rows]
        values.append(POWERS[4 * (sum(i > j for i, j in combinations(order, 2)) % 2)])
        values.append(prod((x for row in rows for x in row if x), start=ONE))
    return values


def clifford(rows):
    n = len(rows).bit_length() - 1
    words = [[f"{p} {wire}" for wire, p in enumerate(ps) if p != "-"] for ps in product("-xyz", repeat=n)]
    paulis = [matrix_of(ops, 2**n) for ops in words]
    return all(any(matmul(matmul(rows, p), adjoint(rows)) in (q, scaled(-ONE, q)) for q in paulis) for p in paulis)


def reachable(rows, gate_set, ancillas):
    """False only if the matrix fails something that every circuit over the set has."""
    if not any(all(test(x) for row in rows for x in row) for test in SETS[gate_set][2]):
        return False
    n = len(rows).bit_length() - 1
    if ancillas == "any" or len(rows) != 2**n or not n:
        return True
    names = [name for name in SETS[gate_set][0].split() if ARITY[name] <= n]
    gates = [matrix_of([" ".join([name, *map(str, range(ARITY[name]))])], 2**n) for name in names]
    if names == ["x"]:
        return rows in (eye(2), X)
    for value, *generators in zip(*map(invariants, [rows, *gates]), strict=False):
        group = {ONE}
        for _ in range(8):
            group |= {x * y for x in group for y in generators}
        if value not in group:
            return False
    return n > 2 or not all(map(clifford, gates)) or clifford(rows)


def impossibility(claim):
    target = body(claim["target"])
    phases = [Fraction(k, 4) for k in range(8)] if claim["up_to_phase"] else [Fraction(claim["target"]["phase"])]
    candidates = filter(None, (rephased(target, phase) for phase in phases))
    return not any(reachable(rows, claim["gate_set"], claim["ancillas"]) for rows in candidates)


def is_true(claim):
    operands = [claim[key] for key in ("target", "left", "right") if key in claim]
    judge = {f.__name__: f for f in (synthesis, word, identity, inequality, impossibility)}[claim["kind"]]
    return all(unitary(body(operand)) for operand in operands if "rows" in operand) and judge(claim)
