"""Mutation testing of a checker's own code: list the small changes that no fixture notices.

    python -m tests.checkers.mutate_code smt --shard 1/2 --log smt.log
    python -m tests.checkers.mutate_code replay --only fast/ --tests tests/checkers/test_replay_fast_paths.py

Each mutant runs in a forked process, on just the fixtures that reach its line, until one gives another verdict, crashes
or takes far longer than it did. The fixtures that killed its neighbours go first, and then the quickest. A run skips
the mutants that its log already has, so it can be stopped and started again, and shards can share a log.

Survivors cost the most. With `--seconds`, a mutant still alive after that much CPU time is left unfinished, and a later
run with the same log and more seconds tries just those again.

The Z3 checker takes three shortcuts, unless `--no-shortcuts` is given. It proves the lemmas about rotations that hold
for every certificate once a mutant. Its checks share one solver, which remembers Z3's answer to each query's full text.
And it starts no thread. A mutant of the class `Solver` takes only the first, and one of `Prover` the first two. A
fixture that gives another verdict or an exception is run again with no shortcut, and only that run counts.
"""

import __future__

import argparse
import ast
import copy
import gc
import mmap
import os
import re
import resource
import signal
import sys
import threading
import time
from collections import Counter
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.machinery import SourceFileLoader
from itertools import count
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

import pytest

from tests.checkers import shortcuts
from tests.checkers.build import FROZEN, encode
from tests.checkers.edge_certificates import AT_A_LIMIT, VALID
from tests.checkers.false_certificates import FALSE
from tests.checkers.false_certificates_v2 import FALSE_V2
from tests.checkers.lowered_certificates import LOWERED
from tests.checkers.malformed_certificates import MALFORMED
from tests.checkers.malformed_certificates_v2 import MALFORMED_V2
from tests.checkers.mutate_certificates import lowered_for, quick_sample, shard, thresholds
from tests.checkers.smt_near_misses import SMT_CASES, SMT_MALFORMED
from tests.checkers.smt_near_misses_v2 import SMT_CASES_V2, SMT_MALFORMED_V2

SMT = "certsynth.checkers.smt"
PYTEST = ["-x", "--noconftest", "-p", "no:cacheprovider"]
OPERATORS = {
    ast.Eq: [ast.NotEq, ast.LtE, ast.GtE],
    ast.NotEq: [ast.Eq, ast.Lt, ast.Gt],
    ast.Lt: [ast.LtE],
    ast.LtE: [ast.Lt],
    ast.Gt: [ast.GtE],
    ast.GtE: [ast.Gt],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add],
    ast.FloorDiv: [ast.Mult],
    ast.Mod: [ast.FloorDiv],
    ast.LShift: [ast.RShift],
    ast.RShift: [ast.LShift],
    ast.BitAnd: [ast.BitOr],
    ast.BitOr: [ast.BitAnd, ast.BitXor],
    ast.BitXor: [ast.BitOr],
}
OPPOSITES = {"any": "all", "all": "any", "min": "max", "max": "min", "reversed": "list", "sorted": "list"}


def variants(node):
    """What one node may turn into."""

    def changed(**fields):
        return type(node)(**dict(ast.iter_fields(node)) | fields)

    match node:
        case ast.Compare(ops=[first, *rest]):
            yield from (changed(ops=[other(), *rest]) for other in OPERATORS[type(first)])
        case ast.BinOp() | ast.AugAssign():
            yield from (changed(op=other()) for other in OPERATORS.get(type(node.op), []))
            yield from [node.left, node.right] if isinstance(node, ast.BinOp) else [ast.Pass()]
        case ast.BoolOp(values=values):
            for i in range(len(values)):
                rest = values[:i] + values[i + 1 :]
                yield changed(values=rest) if rest[1:] else rest[0]
        case ast.UnaryOp():
            yield node.operand
        case ast.If() | ast.IfExp():
            yield from (changed(test=ast.Constant(value)) for value in (True, False))
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield from (ast.Constant(value + step) for step in (1, -1))
        case ast.Expr(value=ast.Call()) | ast.Raise():
            yield ast.Pass()
        case ast.Name(id=name) if name in OPPOSITES:
            yield changed(id=OPPOSITES[name])


def sites(node, line):
    """Each (container, key) that holds a node below this one, and the line of its statement.

    Messages and annotations decide nothing.
    """
    line = node.lineno if isinstance(node, ast.stmt) else line
    for field, value in ast.iter_fields(node):
        container, keys = (value, range(len(value))) if isinstance(value, list) else (vars(node), [field])
        for key in keys if field not in ("annotation", "returns") else ():
            if isinstance(child := container[key], ast.AST) and not isinstance(child, ast.JoinedStr):
                yield container, key, child.lineno if isinstance(child, ast.stmt) else line
                yield from sites(child, line)


def compiled(statement, path):
    module = ast.fix_missing_locations(ast.Module([statement], []))
    return compile(module, str(path), "exec", __future__.annotations.compiler_flag)


class Mutant(NamedTuple):
    name: str  # unique in its checker
    path: Path
    lines: tuple  # of the change, and of its statement
    codes: list  # the file's top-level statements, compiled


def mutants(root, path, wanted):
    statements, seen = ast.parse(path.read_bytes()).body, Counter()
    codes = [compiled(statement, path) for statement in statements]
    for index, statement in enumerate(statements):
        for container, key, line in list(sites(statement, statement.lineno)):
            node = container[key]
            for variant in variants(node):
                before, after = (ast.unparse(n).splitlines()[0][:70] for n in (node, variant))
                place = f"{path.relative_to(root)}:{node.lineno} {getattr(statement, 'name', '')}"
                seen[name := f"{place}: {before}  ->  {after}"] += 1
                if wanted(name := name + f"  ({seen[name]})" * (seen[name] > 1)):
                    container[key] = ast.copy_location(copy.copy(variant), node)
                    changed = compiled(statement, path)
                    container[key] = node
                    yield Mutant(name, path, (node.lineno, line), [*codes[:index], changed, *codes[index + 1 :]])


def fixtures():
    """The bytes and limits that the test suite gives each checker, the reason expected, and the thresholds to lower."""
    for cases in (cases for table in (FALSE, FALSE_V2, MALFORMED, MALFORMED_V2) for cases in table.values()):
        yield from ((encode(document), {}, reason) for document, reason in cases.values())
    yield from ((path.read_bytes(), {}, "") for path in sorted(FROZEN.parent.rglob("*.json")))
    yield from ((encode(document), {}, "") for document in VALID.values())
    yield from ((encode(document), {}, "") for document in (SMT_MALFORMED | SMT_MALFORMED_V2).values())
    yield from ((encode(document), {}, "") for _, document in (SMT_CASES | SMT_CASES_V2).values())
    for lowered, _, document in LOWERED.values():
        yield from ((encode(document), {}, "", some) for some in (lowered, {}))
    yield from ((data, {}, "", lowered_for(data)) for data in quick_sample())
    for limit, least, document in AT_A_LIMIT.values():
        yield from ((encode(document), {limit: value}, "") for value in (least, least - 1))


def outcome(checker, data, limits, reason, lowered=None):
    with thresholds(checker.__name__.rpartition(".")[2], lowered or {}):
        verdict = checker.check(data, limits)
    # The reasons are in the replay verifier's words.
    return verdict.status, verdict.rule, checker.__name__ == SMT or bool(re.search(reason, verdict.message))


@cache
def plain_code(path):
    return compile(Path(path).read_bytes(), path, "exec")


def load(package, path=None, codes=()):
    """Import a checker afresh, with the given code in place of one file."""
    for name in [name for name in sys.modules if name.startswith(package)]:
        del sys.modules[name]
    plain = SourceFileLoader.exec_module

    def execute(loader, module):
        if not module.__name__.startswith(package):
            return plain(loader, module)
        for code in codes if Path(loader.path) == path else [plain_code(loader.path)]:
            exec(code, vars(module))  # noqa: S102

    SourceFileLoader.exec_module = execute
    try:
        return import_module(package)
    finally:
        SourceFileLoader.exec_module = plain


class Case(NamedTuple):
    seconds: float  # of CPU time, while traced
    fixture: tuple
    expected: tuple
    lines: set


def trace(package, paths):
    """The lines that run on import, and each fixture's case, quickest first."""
    lines, names = set(), set(map(str, paths))

    def tracer(frame, _event, _argument):
        if frame.f_code.co_filename not in names:
            return None
        lines.add((frame.f_code.co_filename, frame.f_lineno))
        return tracer

    def traced(function, *arguments):
        lines.clear()
        start = time.process_time()
        sys.settrace(tracer)
        threading.settrace(tracer)  # The Z3 checker works in a thread.
        result = function(*arguments)
        sys.settrace(None)
        threading.settrace(None)
        return time.process_time() - start, result, set(lines)

    _, checker, on_import = traced(load, package)
    cases = []
    for fixture in fixtures():
        seconds, expected, reached = traced(outcome, checker, *fixture)
        cases.append(Case(seconds, fixture, expected, reached))
    return on_import, sorted(cases, key=lambda case: case.seconds)


def remembering(checker, cases):
    """A solver that has Z3's answers to the queries of the checker as it is."""
    solver = shortcuts.RememberingSolver()
    with pytest.MonkeyPatch.context() as patch:
        shortcuts.share_solver(patch, solver)
        for case in cases:
            outcome(checker, *case.fixture)
    return solver


def take_shortcuts(patch, solver, name):
    """Those that leave the code of the mutant `name` running."""
    shortcuts.prove_lemmas_once(patch)
    if " Solver: " not in name:
        shortcuts.share_solver(patch, solver)
        if " Prover: " not in name:
            shortcuts.use_no_thread(patch)


def notices(case, checker):
    allow(1 + 10 * case.seconds)
    with suppress(Exception):
        return outcome(checker, *case.fixture) != case.expected
    return True


def try_mutant(package, mutant, cases, solver, options):
    """The mutant's fate, and the place in `cases` at which its run ended. With no `solver` it takes no shortcuts."""
    progress = mmap.mmap(-1, 4)  # Shared with the child.
    if pid := os.fork():
        code = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        fates = {0: "survived", 3: "unfinished", 4: "timed out", -signal.SIGPROF: "timed out"}
        return fates.get(code, "killed"), int.from_bytes(progress, "big")
    same, patch = False, pytest.MonkeyPatch()
    try:
        resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
        allow(2)
        checker = load(package, mutant.path, mutant.codes)
        if solver:
            take_shortcuts(patch, solver, mutant.name)
        for index, case in enumerate(cases):
            progress[:] = index.to_bytes(4, "big")
            if time.process_time() > options.seconds:
                os._exit(3)
            if notices(case, checker):
                patch.undo()
                if not solver or notices(case, checker):
                    break
        else:
            patch.undo()
            allow(options.test_seconds)
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            same = not options.tests or pytest.main([*PYTEST, *options.tests]) == 0
    finally:
        os._exit(not same)


def time_for_tests(package, options):
    """The CPU time that the tests get on a mutant. Tests that fail on the checker as it is would kill every one."""
    start, unchanged = cpu_time(), Mutant("unchanged", None, (), [])
    if try_mutant(package, unchanged, [], None, options)[0] != "survived":
        sys.exit("the tests fail on the unchanged checker when this campaign runs them")
    return 5 + 5 * (cpu_time() - start)


def allow(seconds):
    """End the process after this much more CPU time, or after a wait far longer than that.

    The wait is counted in ticks of a second, so that a pause of the whole process, however long, is only one.
    """
    ticks = count()
    signal.signal(signal.SIGALRM, lambda *_: next(ticks) > 600 + 100 * seconds and os._exit(4))
    signal.setitimer(signal.ITIMER_REAL, 1, 1)
    signal.setitimer(signal.ITIMER_PROF, seconds)


def cases_for(mutant, on_import, cases, killers):
    """The cases that reach a mutant's line, or else its statement. Any may depend on what ran on import."""
    places = [(str(mutant.path), line) for line in mutant.lines]
    reaching = next(filter(None, ([case for case in cases if place in case.lines] for place in places)), [])
    chosen = cases if on_import.intersection(places) else reaching
    return sorted(chosen, key=lambda case: (-killers.get(id(case), 0), case.lines.isdisjoint(places)))


def cpu_time():
    return sum(os.times()[:4])


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("checker", choices=["replay", "smt"])
    parser.add_argument("--only", default="", help="a regular expression that a mutant's description must match")
    parser.add_argument("--shard", type=shard, default="1/1", metavar="K/N", help="try only the Kth of N parts")
    parser.add_argument("--log", type=Path, default=os.devnull, help="a file with a line for each mutant tried")
    parser.add_argument("--seconds", type=float, default=float("inf"), help="the CPU time for one mutant's fixtures")
    parser.add_argument("--tests", nargs="+", help="test files that need no conftest.py, to run on the survivors")
    parser.add_argument("--no-shortcuts", action="store_true", help="run each check from scratch")
    parser.set_defaults(test_seconds=120)
    options, tally, killers = parser.parse_args(), Counter(), {}
    logged = options.log.read_text().splitlines() if options.log.exists() else []
    rows = [line.split("\t", 2) for line in logged]
    known = {name: fate for fate, spent, name in rows if fate != "unfinished" or float(spent) > 0.9 * options.seconds}

    def wanted(name):
        ours = re.search(options.only, name) and crc32(name.encode()) % options.shard[1] == options.shard[0]
        if ours and name in known:
            tally[known[name]] += 1
        return ours and name not in known

    package = f"certsynth.checkers.{options.checker}"
    root = Path(import_module(package).__file__).parent
    # The fixtures call `check`, and so never load a command line.
    paths = [path for path in sorted(root.rglob("*.py")) if path.name not in ("__main__.py", "command.py")]
    on_import, cases = trace(package, paths)
    solver = remembering(import_module(SMT), cases) if package == SMT and not options.no_shortcuts else None
    print(f"traced {len(cases)} fixtures in {cpu_time():.0f} s of CPU time", file=sys.stderr)
    gc.freeze()  # A child's collector then leaves the parent's pages shared.
    options.test_seconds = time_for_tests(package, options)
    for path in paths:
        for mutant in mutants(root, path, wanted):
            start, chosen = cpu_time(), cases_for(mutant, on_import, cases, killers)
            fate, last = try_mutant(package, mutant, chosen, solver, options)
            tally[fate] += 1
            if fate == "survived":
                print(mutant.name + "  (no fixture reaches it)" * (not chosen), flush=True)
            elif chosen and fate != "unfinished":
                killers[id(chosen[last])] = tally.total()
            with options.log.open("a") as log:
                log.write(f"{fate}\t{cpu_time() - start:.2f}\t{mutant.name}\n")
    fates = ", ".join(f"{tally[fate]} {fate}" for fate in ("killed", "timed out", "survived", "unfinished"))
    print(f"{tally.total()} mutants: {fates}; {cpu_time():,.0f} s of CPU time in this run")


if __name__ == "__main__":
    main()
