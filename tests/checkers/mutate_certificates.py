"""Seeded mutation of certificates: the two checkers must agree, and the reference checker confirm what they accept.

    python -m tests.checkers.mutate_certificates --count 1000000 --shard 1/2 --keep faults

A seed fixes one sequence of distinct mutants. The shards split it, so their tallies add up to that of a single run. A
run that is stopped prints its tally, and the `--start` with which to go on. The exit status is 1 if there was a fault.

Half the mutants are judged with some of the checkers' thresholds lowered, so that they take the paths of wide claims.

A run takes three shortcuts, unless `--no-shortcuts` is given. The Z3 checker proves the lemmas about rotations that
hold for every certificate once a process. Its checks share one solver, which remembers Z3's answer to each query's full
text. And the reference checker remembers each matrix's invariants.

The checkers' time limit counts CPU time here, so a pause or a busy machine leaves no mutant undecided.
"""

import argparse
import json
import re
import signal
import sys
import time
from collections import Counter
from contextlib import contextmanager, suppress
from functools import lru_cache
from hashlib import blake2b
from importlib import import_module
from itertools import islice
from pathlib import Path
from random import Random

import pytest

from certsynth.checkers import reference
from tests.checkers import build, random_certificates, random_version_2, shortcuts
from tests.checkers.build import FROZEN, encode
from tests.checkers.random_certificates import PHASES
from tests.checkers.random_version_2 import ANGLES, axis

SEEDS = [path for path in sorted(FROZEN.parent.rglob("*.json")) if "wide" not in path.name]
CHECKERS = ("replay", "smt")
LIMITS = {"seconds": 60}
# Each chooses between two ways to the same verdict.
THRESHOLDS = {
    "replay.rules.direct_proofs.FEW_FREE_WIRES": 0,
    "replay.fast.phase_polynomials.FEW_FACTORS": 1,
    "smt.comparing._BATCH_WIRES": 1,
    "smt.comparing._NARROW": 0,
    "smt.amplitudes._TERMS": 200,
    "smt.wiring._SEGMENT": 8,
    "smt.rotations.ledger._SEGMENT": 20,
    "smt.rotations.live._BLOCK": 2,
    "smt.rotations.live._LONG_RUN": 2,
    "smt.rotations.polynomials._FEW_QUBITS": 0,
    "smt.rotations.sums._FEW_QUBITS": 0,
}
JUNK = [None, True, False, -1, 0, 1.0, 2**64, "", "0", "x 0", "h *", "neg [0]", [], {}, [[]], ") (assert false)"]
FAMILIES = [
    list(reference.SETS),
    ["left", "right"],
    ["any", "none"],
    ["differ", "leak"],
    ["not-proportional", "depends"],
    ["parity", "product"],
]
ALPHABETS = {"input": "01", "output": "01", "pauli": "IXYZ", "p": "IXYZ", "q": "IXYZ", "mirrors": "0120123456"}
# Lists of wires or of numbers, which should gain and lose items too.
SORTED, NUMBERED = ("zero", "clean", "dirty"), ("take", "order")
# The fields whose values are worth changing most often.
FAVOURED = {"gates": 6, "circuit": 4, "put": 4, "undo": 2, "word": 2, "take": 2, "claim": 2, "rotations": 2}


def slots(node, field=""):
    """Every (container, key) below a node, with the name of the field that holds it."""
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        name = key if isinstance(key, str) else field
        yield node, key, name
        if isinstance(node[key], dict | list):
            yield from slots(node[key], name)


def mutate_axis(rng, text, n):
    choice, factors = rng.random(), list(re.finditer(r"[XYZ]", text))
    if choice < 0.35:
        return text[1:] if text.startswith("-") else f"-{text}"
    if choice < 0.7 and factors:
        at = rng.choice(factors).start()
        return text[:at] + rng.choice("XYZ") + text[at + 1 :]
    return axis(rng, n)


def mutate_rotation(rng, text, n):
    (phase, *axes), choice = text.split(" "), rng.random()
    if choice < 0.35:
        phase = rng.choice(PHASES[9:] + ANGLES)
    elif choice < 0.5 or not axes:
        axes.append(rng.choice([*axes, axis(rng, n)]))
    elif choice < 0.6:
        del axes[rng.randrange(len(axes))]
    else:
        at = rng.randrange(len(axes))
        axes[at] = mutate_axis(rng, axes[at], n)
    return " ".join([phase, *axes])


def mutate_operation(rng, text, n):
    name, space, rest = text.partition(" ")
    numbers, choice = list(re.finditer(r"\d+", rest)), rng.random()
    if (name in ("z", "s", "t", "tdg") and choice < 0.08) or (name.startswith("p(") and choice < 0.4):
        return f"p({rng.choice(ANGLES)})" + space + rest
    if (name in reference.GATES or name.startswith("p(")) and choice < 0.5:
        arity = reference.ARITY.get(name, 1)
        return rng.choice([other for other in reference.GATES if reference.ARITY[other] == arity]) + space + rest
    if len(numbers) > 1 and choice < 0.7:
        shuffled = iter(rng.sample([match[0] for match in numbers], len(numbers)))
        return name + space + re.sub(r"\d+", lambda _: next(shuffled), rest)
    if numbers and choice < 0.88:
        match, most = rng.choice(numbers), 4 if "[" in rest else n + (rng.random() < 0.2)
        return name + space + rest[: match.start()] + str(rng.randrange(most)) + rest[match.end() :]
    if " if " in text:
        return rng.choice([text.partition(" if ")[0], text.replace("!", ""), text.replace(" if ", " if !")])
    return text + rng.choice([f" if {rng.randrange(n)}", f" if !{rng.randrange(n)}"] * 3 + [" 2", " ", "dg"])


def mutate_text(rng, field, text, n):
    if field == "phase":
        return rng.choice(PHASES[8:] + ANGLES[:4])
    if family := next((family for family in FAMILIES if text in family), None):
        return rng.choice([other for other in family if other != text])
    if field in ALPHABETS and text:
        at = rng.randrange(len(text))
        return text[:at] + rng.choice(ALPHABETS[field]) + text[at + 1 :]
    if field == "argument":
        return "pauli" if text == "so6" else "so6"
    if field == "goal":
        return rng.choice(["equal", f"z {rng.randrange(n)}", f"x {rng.randrange(n)}"])
    if field == "witness":
        return {"input": "".join(rng.choices("01", k=n)), "axis": axis(rng, n)}
    if field == "axis":
        return mutate_axis(rng, text, n)
    return mutate_rotation(rng, text, n) if text[:1].isdigit() else mutate_operation(rng, text, n)


def mutate_list(rng, field, items, n):
    if field in SORTED and all(type(item) is int for item in items) and rng.random() < 0.9:
        items[:] = sorted(set(items) ^ {rng.randrange(n)})
    elif field in NUMBERED and (not items or rng.random() < 0.2):
        items.insert(rng.randint(0, len(items)), rng.randrange(n + len(items)))
    elif field in ("gates", "circuit", "undo", "do", "means") and (not items or rng.random() < 0.2):
        items.insert(rng.randint(0, len(items)), random_certificates.wire_op(rng, n, controls=field == "gates"))
    elif field == "rotations" and (not items or rng.random() < 0.2):
        step = rng.choice([{"turn": rng.randrange(3)}, {"at": rng.randrange(6), "take": [rng.randrange(3)], "put": []}])
        items.insert(rng.randint(0, len(items)), step)
    elif field == "put" and not items:
        items.append(rng.choice([f"{rng.choice(ANGLES)} {axis(rng, n)}"] * 3 + ["1", "1/4", "x 0"]))
    elif not items:
        items.append(rng.choice([{"order": []}, {"rotations": []}] if field == "ancilla" else [[], [{"take": []}]]))
    else:
        at, other = rng.randrange(len(items)), rng.randrange(len(items))
        choice = rng.randrange(2 if field in ("start", "end", "rows", "vector") and rng.random() < 0.9 else 4)
        if choice == 0:
            items[at], items[other] = items[other], items[at]
        elif choice == 1:
            items.reverse()
        elif choice == 2:
            del items[at]
        else:
            items[other:other] = json.loads(json.dumps([items[at]] * rng.randint(1, 2)))


def relax(rng, claim, n):
    """Add or remove an optional field of a version 2 claim, and keep the fields that depend on it in step."""
    others = {"identity": ["layout"], "inequality": ["layout"], "synthesis": ["clean"]}.get(str(claim.get("kind")), [])
    field = rng.choice(["zero", "relative", *others])
    if claim.pop(field, None):
        return
    layout = {"start": rng.sample(range(n), n), "end": rng.sample(range(n), n)}
    claim[field] = {"layout": layout, "relative": True}.get(field, [rng.randrange(n)])
    if field == "relative" and rng.random() < 0.9:
        claim |= {key: value for key, value in (("phase", "0"), ("up_to_phase", True)) if key in claim}


def recast(rng, claim):
    """Give an ancilla the other role, or none."""
    clean, dirty = claim.get("clean"), claim.get("dirty")
    if isinstance(clean, list) and isinstance(dirty, list) and clean + dirty:
        source, sink = (clean, dirty) if clean and (not dirty or rng.random() < 0.6) else (dirty, clean)
        wire = source.pop(rng.randrange(len(source)))
        with suppress(TypeError):
            sink[:] = sorted([*sink, wire][: len(sink) + (rng.random() < 0.6)])


def mutate_object(rng, field, value, n, version):
    if field == "claim" and rng.random() < 0.8:
        return relax(rng, value, n) if rng.random() < (0.7 if version == 2 else 0.05) else recast(rng, value)
    if "order" in value or value.keys() == {"rotations"}:
        other = "rotations" if "order" in value else "order"
        value.clear()
        value[other] = []
    pairs = "left right", "clean dirty", "do undo", "means gates", "input output", "start end", "p q"
    for a, b in map(str.split, pairs):
        if a in value and b in value and rng.random() < 0.7:
            value[a], value[b] = value[b], value[a]


def mutate_once(rng, document, n):
    # Choosing the field first keeps a matrix's many entries from crowding out the rest.
    groups = {}
    for node, key, field in slots(document):
        if field not in ("format", "version", "kind", "about", "title", "obstruction") or rng.random() < 0.1:
            groups.setdefault((field, isinstance(key, str)), []).append((node, key))
    (group,) = rng.choices(list(groups), [FAVOURED.get(field, 1) for field, _ in groups])
    (node, key), field = rng.choice(groups[group]), group[0]
    value, choice = node[key], rng.random()
    if choice < 0.02:
        node[key] = json.loads(json.dumps(rng.choice(JUNK)))
    elif choice < 0.03:
        del node[key]
    elif isinstance(value, bool):
        node[key] = not value
    elif isinstance(value, int):
        node[key] = rng.choice([*[value + 1, abs(value - 1)] * 4, value + 2, -value, 2 * value, value + 2**64])
    elif isinstance(value, str):
        node[key] = mutate_text(rng, field, value, n)
    elif isinstance(value, list):
        mutate_list(rng, field, value, n)
    elif isinstance(value, dict):
        mutate_object(rng, field, value, n, document.get("version"))


def recount(claim):
    """Mend the counts, so that a changed circuit reaches the later rules. A broken claim stays as it is."""
    with suppress(AttributeError, KeyError, TypeError, ValueError, IndexError, RecursionError):
        flat = build.expanded(claim["circuit"], {block["name"]: block["gates"] for block in claim["blocks"]})
        claim["counts"] = dict(Counter(op.split()[0] for op in flat))


def width(claim):
    target = claim.get("target", claim)
    return max(1, target["qubits"] if "qubits" in target else len(target["rows"]).bit_length() - 1)


def random_certificate(rng):
    return (random_version_2 if rng.random() < 0.7 else random_certificates).random_certificate(rng)


def mutants(seed, paths=SEEDS):
    """Distinct mutants as bytes, without end: a quarter from the given files, and the rest from random certificates."""
    rng, seen, files = Random(seed), set(), [path.read_bytes() for path in paths]
    while True:
        source = json.loads(rng.choice(files)) if rng.random() < 0.25 else random_certificate(rng)
        original, n = encode(source), width(source["claim"])
        for _ in range(8):
            document = json.loads(original)
            for _ in range(rng.choice([1, 1, 1, 1, 2, 2, 3])):
                mutate_once(rng, document, n)
            if rng.random() < 0.95:
                recount(document.get("claim"))
            data = encode(document)
            if data != original and (digest := blake2b(data, digest_size=8).digest()) not in seen:
                seen.add(digest)
                yield data


def quick_sample():
    """What the test suite tries: some random certificates as they are, and some mutants."""
    rng = Random(0)
    return [encode(random_certificate(rng)) for _ in range(200)] + list(islice(mutants(0), 500))


@lru_cache(maxsize=256)
def opinion(text):
    """What the reference checker says of a claim. "too large" is the one answer besides "true" that is no fault."""
    try:
        return "true" if reference.is_true(json.loads(text)) else "false"
    except NotImplementedError as error:
        return "unproved" if re.search("invariant|bound|body", str(error)) else "too large"


def lowered_for(data):
    rng = Random(data)
    return {name: value for name, value in THRESHOLDS.items() if rng.random() < 0.6} if rng.random() < 0.5 else {}


@contextmanager
def thresholds(checker, lowered):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in lowered.items():
            if name.startswith(checker):
                module, _, constant = name.rpartition(".")
                patch.setattr(import_module(f"certsynth.checkers.{module}"), constant, value)
        yield


def judge(data, checkers=CHECKERS):
    """The outcome as a status and a rule, and what is wrong with the verdicts, if anything."""
    verdicts = []
    for name in checkers:
        with thresholds(name, lowered_for(data)):
            verdicts.append(import_module(f"certsynth.checkers.{name}").check(data, LIMITS))
    # No order is promised among the faults of a malformed file.
    outcomes = {(v.status, v.rule if v.status == "rejected" else "") for v in verdicts}
    faults = [f"the checkers disagree: {verdicts}"] * (len(outcomes - {("undecided", "")}) > 1)
    outcome = ("undecided", "budget") if ("undecided", "") in outcomes else (verdicts[0].status, verdicts[0].rule)
    if ("verified", "") in outcomes:
        document = json.loads(data)
        # Mutants of one seed often share their claim, and the reference checker reads no other evidence.
        document["evidence"] = {"lower_bound": document["evidence"].get("lower_bound")}
        said = opinion(json.dumps(document))
        faults += [f"the claim was verified, but is {said}"] * (said not in ("true", "too large"))
        outcome = ("verified", "but too large to confirm") if said == "too large" else outcome
    return outcome, "; ".join(faults) or None


def count_cpu_time(patch):
    patch.setattr("certsynth.checkers.replay.limits.monotonic_ns", time.process_time_ns)
    patch.setattr("certsynth.checkers.smt.decoding.monotonic", time.process_time)
    patch.setattr("certsynth.checkers.smt.prover.monotonic", time.process_time)


def shard(text):
    k, n = map(int, text.split("/"))
    if not 1 <= k <= n:
        raise ValueError(text)
    return k - 1, n


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="*", type=Path, default=SEEDS, help="small certificates to start from")
    parser.add_argument("--count", type=int, default=1000, help="the mutants of all the shards together")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--shard", type=shard, default="1/1", metavar="K/N", help="judge only the Kth of N parts")
    parser.add_argument("--start", type=int, default=0, help="skip the mutants before this one")
    parser.add_argument("--checker", action="append", choices=CHECKERS, help="both by default")
    parser.add_argument("--keep", type=Path, help="a folder for the mutants that show a fault")
    parser.add_argument("--no-shortcuts", action="store_true", help="run each check from scratch")
    options, tally, stop, patch = parser.parse_args(), Counter(), [], pytest.MonkeyPatch()
    count_cpu_time(patch)
    if not options.no_shortcuts:
        shortcuts.share_solver(patch, shortcuts.RememberingSolver())
        shortcuts.prove_lemmas_once(patch)
        shortcuts.remember_invariants(patch)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.append(True))
    for index, data in islice(enumerate(mutants(options.seed, options.paths)), options.start, options.count):
        if stop:
            print(f"stopped: go on with --start {index}")
            break
        if index and index % 10_000 == 0:
            print(f"at mutant {index:,}, with {tally['FAULT', '']} faults", file=sys.stderr, flush=True)
        if index % options.shard[1] != options.shard[0]:
            continue
        try:
            outcome, fault = judge(data, options.checker or CHECKERS)
        except Exception as error:
            fault = f"a crash: {error!r}"
        tally[("FAULT", "") if fault else outcome] += 1
        if fault:
            print(f"mutant {index}: {fault}; lowered thresholds: {lowered_for(data)}", flush=True)
            if options.keep:
                options.keep.mkdir(parents=True, exist_ok=True)
                (options.keep / f"{options.seed}-{index}.json").write_bytes(data)
    for (status, rule), count in sorted(tally.items()):
        print(f"{count:9,}  {status} {rule}")
    print(f"{tally.total():9,}  mutants, in {time.process_time():,.0f} s of CPU time")
    return int(("FAULT", "") in tally)


if __name__ == "__main__":
    sys.exit(main())
