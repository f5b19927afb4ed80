"""Asking Z3 the queries of a script."""

import re
import time
from collections import Counter

import z3

from certsynth.errors import InputError, RefutedError, UndecidedError
from certsynth.limits import DEFAULT_LIMITS, Limits
from certsynth.proofs.script import Query, queries

_LONGEST_TIMEOUT = 2**32 - 2  # In milliseconds.
_VALUES_SHOWN = 24


def prove(text: str, source: str, limits: Limits = DEFAULT_LIMITS) -> Counter[str]:
    """Run a script, and count its `sat` and `unsat` answers. Any answer but the expected one raises an error."""
    deadline = time.monotonic() + limits.seconds
    context = z3.Context()
    answers: Counter[str] = Counter()
    for query in queries(text, source, limits):
        solver = _load(query, source, context)
        if query.expected:
            _ask(solver, query, source, deadline)
            answers[query.expected] += 1
    if not answers:
        raise InputError(f"{source}: the file has no check-sat, so nothing was proved")
    return answers


def _load(query: Query, source: str, context: z3.Context) -> z3.Solver:
    solver = z3.SimpleSolver(ctx=context)
    try:
        solver.from_string("\n".join(f"({' '.join(statement.words)})" for statement in query.statements))
    except z3.Z3Exception as error:
        message = error.value.decode(errors="replace") if isinstance(error.value, bytes) else str(error.value)
        line = query.line
        if found := re.search(r'line (\d+) column \d+: ([^\n"]*)', message):
            line, message = query.statements[min(int(found[1]), len(query.statements)) - 1].line, found[2]
        raise InputError(f"{source}:{line}: Z3 cannot read this: {message.strip()}") from None
    return solver


def _ask(solver: z3.Solver, query: Query, source: str, deadline: float) -> None:
    place = f"{source}:{query.line}" + (f": {query.name}" if query.name else "")
    solver.set(timeout=min(max(1, int(1000 * (deadline - time.monotonic())) + 50), _LONGEST_TIMEOUT))
    answer = str(solver.check())
    if answer == query.expected:
        return
    if answer == "sat":
        model = solver.model()
        constants = (symbol for symbol in model.decls() if not symbol.arity() and z3.is_const(model[symbol]))
        values = sorted(f"{symbol.name()} = {model[symbol]}" for symbol in constants)
        shown = ", ".join(values[:_VALUES_SHOWN]) + ", …" * (len(values) > _VALUES_SHOWN)
        raise RefutedError(f"{place}: expected unsat, but Z3 found a counterexample{': ' * bool(shown)}{shown}")
    if answer == "unsat":
        raise RefutedError(f"{place}: expected sat, but the assertions contradict each other")
    if time.monotonic() >= deadline:
        raise UndecidedError(f"{place}: Z3 ran out of time; raise the budget with --limit seconds=N")
    if re.search("cancel|interrupt", solver.reason_unknown()):  # Z3 catches Ctrl-C itself.
        raise KeyboardInterrupt
    raise UndecidedError(f"{place}: Z3 answered unknown: {solver.reason_unknown()}")
