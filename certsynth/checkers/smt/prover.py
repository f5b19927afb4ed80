"""The one place that talks to Z3: SMT-LIB text in, a counterexample or none out."""

import hashlib
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from decimal import Decimal
from time import monotonic
from typing import NamedTuple

import z3

from .decoding import Limits
from .verdict import Undecided, shown

_BLINK = 0.05
"""Seconds between two looks at the clock, or two requests that Z3 stop."""


class Query(NamedTuple):
    """A formula that holds exactly for counterexamples. A variable's name starts with the letter of its sort."""

    variables: Sequence[str]
    formula: str


_SORTS = {"b": "Bool", "x": "Int", "k": "(_ BitVec 3)"}


def numeral(value: int) -> str:
    if value < 0:
        return f"(- {numeral(-value)})"
    return str(value if value.bit_length() < 2000 else Decimal(value))


def joined(operator: str, terms: Sequence[str], empty: str) -> str:
    """SMT-LIB's associative operators need two arguments or more."""
    if len(terms) > 1:
        return f"({operator} {' '.join(terms)})"
    return terms[0] if terms else empty


def _declarations(variables: Sequence[str]) -> str:
    return "".join(f"(declare-const {name} {_SORTS[name[0]]})" for name in variables)


class Prover:
    """One Z3 context, with the budgets of one check. If asked, it keeps the obligations as a script."""

    def __init__(self, limits: Limits, recording: bool) -> None:
        self.limits = limits
        self.script: list[str] | None = [] if recording else None
        self.refuted = False
        self._deadline = monotonic() + limits.seconds
        self._stopped = False
        self._context = z3.Context()
        self._parser = z3.ParserContext(self._context)
        self._solver = self._new_solver()
        self._declared: set[str] = set()
        self._proved: set[bytes] = set()

    def run(self, work: Callable[[], str]) -> str:
        """Do `work` in a thread, since Python cannot handle Ctrl-C or look at the clock while inside Z3."""
        with ThreadPoolExecutor(1) as pool:
            running = []
            try:
                running.append(pool.submit(work))
                while wait(running, _BLINK).not_done and monotonic() < self._deadline:
                    pass
            finally:
                self._stopped = True
                while wait(running, _BLINK).not_done:
                    self._context.interrupt()
        if isinstance(running[0].exception(), z3.Z3Exception):
            self._check_clock()
        return running[0].result()

    def tick(self) -> None:
        """Every long loop calls this."""
        if self._stopped:
            self._check_clock()
            raise Undecided("check", "interrupted")

    def _check_clock(self) -> None:
        if monotonic() >= self._deadline:
            raise Undecided("check", f"not finished within the budget of {self.limits.seconds} seconds")

    def reserve(self, amplitudes: int, place: str) -> None:
        if amplitudes > self.limits.amplitudes:
            raise Undecided(place, f"needs {shown(amplitudes)} amplitudes, and the budget is {self.limits.amplitudes}")

    def proves(self, query: Query, place: str) -> bool:
        """Whether an obligation has no counterexample."""
        answer = self.attempt(query, place, 0)
        if answer is None:
            raise Undecided(place, "Z3 answered unknown")
        if answer is not True:
            self.refuted = True
            self.record(query, place)
        return answer is True

    def record(self, query: Query, place: str) -> None:
        if self.script is not None:
            body = f"{_declarations(query.variables)}\n(assert {query.formula})"
            self.script.append(f"; {place}\n(push 1)\n{body}\n(check-sat)\n(pop 1)\n")

    def _new_solver(self) -> z3.Solver:
        solver = z3.SimpleSolver(ctx=self._context)
        solver.set("ctrl_c", False)
        return solver

    def attempt(self, query: Query, place: str, effort: int) -> bool | set[str] | None:
        """Try a sufficient condition, for `effort` of Z3's units of work, or without bound if that is 0.

        The answer is True for a proof, the Boolean variables that a counterexample sets, or None for neither.
        """
        self.tick()
        self._check_clock()
        digest = hashlib.sha256(query.formula.encode()).digest()
        if digest in self._proved:
            return True
        fresh = [name for name in query.variables if name not in self._declared]
        self._declared.update(fresh)
        formula = self._parser.from_string(f"{_declarations(fresh)}(assert {query.formula})")[0]
        if query.variables and query.variables[0].startswith("x"):
            # Expanding each linear term into a sum of monomials is far quicker than the simplex method.
            formula = z3.simplify(formula, som=True)
        solver = self._solver
        solver.set("rlimit", effort)
        solver.push()
        solver.add(formula)
        result = solver.check()
        model = solver.model() if result == z3.sat else None
        solver.pop()
        self.tick()
        if result == z3.unsat:
            self._proved.add(digest)
            self.record(query, place)
            return True
        if model is None:
            self._solver = self._new_solver()
            return None
        return {variable.name() for variable in model.decls() if z3.is_true(model[variable])}
