"""Spares the checkers, in a mutation campaign, the work that they would repeat from one check to the next."""

from functools import lru_cache
from hashlib import blake2b
from importlib import import_module

from certsynth.checkers import reference

QUERIES_PER_CONTEXT = 1000


def module(name):
    """A file of the Z3 checker as it is loaded now, which may be a mutant."""
    return import_module(f"certsynth.checkers.smt.{name}")


class RememberingSolver:
    """Stands in for every check's solver. It asks Z3 about a query only if it has no answer to that very text."""

    def __init__(self):
        self.answers, self.solver, self.asked = {}, None, 0

    def solve(self, query, effort):
        key = blake2b(f"{effort} {query.commands()}".encode(), digest_size=16).digest()
        if self.answers.get(key) is None:
            if not self.solver or self.asked % QUERIES_PER_CONTEXT == 0:
                self.solver = module("solver").Solver()
            self.asked += 1
            self.answers[key] = self.solver.solve(query, effort)
        return self.answers[key]

    def interrupt(self):
        solver, self.solver = self.solver, None
        if solver:
            solver.interrupt()


def share_solver(patch, solver):
    patch.setattr(module("prover"), "Solver", lambda: solver)


def prove_lemmas_once(patch):
    """The laws of the tableau and the table of rotations do not depend on the certificate, so one prover keeps them."""
    proofs, lasting = module("rotations.proofs"), module("prover").Prover(module("decoding").Limits(), recording=False)
    laws, spellings = proofs.confirm_laws, proofs.confirm_spellings
    patch.setattr(proofs, "confirm_laws", lambda _, *rest: laws(lasting, *rest))
    patch.setattr(proofs, "confirm_spellings", lambda _, *rest: spellings(lasting, *rest))


def use_no_thread(patch):
    """Nothing then stops a check at its deadline."""
    patch.setattr(module("prover").Prover, "run", lambda _, work: work())


def remember_invariants(patch):
    """The reference checker works out those of every gate for each impossibility."""
    plain = reference.invariants
    remembered = lru_cache(maxsize=4096)(lambda terms, n: plain(list(terms), n))
    patch.setattr(reference, "invariants", lambda matrix, n: set(remembered(tuple(matrix), n)))
