"""Checking certificates from Python. Nothing heavy is imported until a checker or a reader needs it."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from certsynth.api.comparing import load_side
from certsynth.api.expectation import NOTHING_EXPECTED, Expectation, expectation
from certsynth.certificate.verification import Verification, checker_names, run_checkers
from certsynth.errors import InputError
from certsynth.files import StrPath, find_files, read_bytes
from certsynth.identities.terms import Terms, terms_of
from certsynth.limits import DEFAULT_LIMITS, Limits

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

    from certsynth.api.certificate import Certificate
    from certsynth.formats.readers.load import Loaded

CERTIFICATE_SUFFIX = ".json"


def verify(
    certificate: StrPath | bytes | Certificate,
    *,
    checker: str = "both",
    target: object = None,
    circuit: object = None,
    expect: str | None = None,
    gates: str | None = None,
    ancillas: int | None = None,
    max: Mapping[str, int] | None = None,
    up_to_phase: bool = False,
    clean: Iterable[int] = (),
    dirty: Iterable[int] = (),
    zero: Iterable[int] = (),
    relative_phase: bool = False,
    layout: Iterable[int] | None = None,
    final_layout: Iterable[int] | None = None,
    little_endian: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> Verification:
    """Check a certificate, given as a path, as the bytes of a file, or as a `Certificate`.

    The result is true only if every checker that ran verified it. `checker` is "both", "replay" or "z3".

    `target` and `circuit` are files or objects of your own, which the certificate must be about: its target equals
    `target` as a unitary, and its circuit has the very gates of `circuit`. For an identity or an inequality they are
    the left and right sides. `little_endian` reads matrices in Qiskit's order.

    `expect` is "equal", "different" or "impossible". A claim of another kind is rejected, and so is one that is weaker
    than the keywords of `equivalent` allow, or has another layout. Without `expect`, such a claim about your files
    passes, with `warnings`, unless their own measurements or layouts contradict it. The circuit must keep to the gate
    set `gates`, to that many `ancillas`, and to the counts in `max`, such as {"t_count": 7}.

    A false or malformed certificate is a result. A file that cannot be read raises `InputError`.
    """
    terms = terms_of(
        up_to_phase=up_to_phase,
        relative_phase=relative_phase,
        clean=clean,
        dirty=dirty,
        zero=zero,
        layout=layout,
        final_layout=final_layout,
    )
    expected = expectation(expect=expect, gates=gates, ancillas=ancillas, most=max, terms=terms)
    data = read_bytes(certificate, limits) if isinstance(certificate, str | os.PathLike) else certificate
    data = data if isinstance(data, bytes | bytearray | memoryview) else getattr(data, "data", b"") or data
    if not isinstance(data, bytes | bytearray | memoryview):
        raise InputError(f"expected a path, bytes or a Certificate, not {type(certificate).__name__}")
    own_target, own_circuit = load_own(target, circuit, terms, little_endian, limits)
    return verify_bytes(bytes(data), checker, limits, expected, own_target, own_circuit)


def verify_all(
    paths: StrPath | Iterable[StrPath],
    *,
    checker: str = "both",
    executor: Executor | None = None,
    expect: str | None = None,
    gates: str | None = None,
    ancillas: int | None = None,
    max: Mapping[str, int] | None = None,
    up_to_phase: bool = False,
    clean: Iterable[int] = (),
    dirty: Iterable[int] = (),
    zero: Iterable[int] = (),
    relative_phase: bool = False,
    layout: Iterable[int] | None = None,
    final_layout: Iterable[int] | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> dict[Path, Verification]:
    """Check files, and every .json file below folders, and return the result for each.

    `executor` is any `concurrent.futures.Executor`. Its workers are sent bytes, so they need certsynth but not the
    files. An unreadable file or a folder without certificates is listed as malformed, and no paths at all raise
    `InputError`, so `all(verify_all(...).values())` is true only if something was checked and everything passed.
    The keywords from `expect` to `final_layout` pin every claim, as they do in `verify`.
    """
    terms = terms_of(
        up_to_phase=up_to_phase,
        relative_phase=relative_phase,
        clean=clean,
        dirty=dirty,
        zero=zero,
        layout=layout,
        final_layout=final_layout,
    )
    expected = expectation(expect=expect, gates=gates, ancillas=ancillas, most=max, terms=terms)
    checker_names(checker)
    results: dict[Path, Verification] = {}
    files: dict[Path, None] = {}
    for path in [paths] if isinstance(paths, str | os.PathLike) else paths:
        try:
            files |= dict.fromkeys(find_files(path, CERTIFICATE_SUFFIX))
        except InputError as error:
            results[Path(path)] = Verification("malformed", str(error), {})
    if not files and not results:
        raise InputError("no certificates were given, so nothing was checked")

    pending: deque[tuple[Path, Future[Verification], int]] = deque()
    in_flight = 0
    try:
        for file in files:
            try:
                data = read_bytes(file, limits)
            except InputError as error:
                results[file] = Verification("malformed", str(error), {})
                continue
            if executor is None:
                results[file] = verify_bytes(data, checker, limits, expected)
                continue
            pending.append((file, executor.submit(verify_bytes, data, checker, limits, expected), len(data)))
            in_flight += len(data)
            while in_flight > 4 * limits.bytes:  # A large folder need not fit in memory.
                earliest, future, size = pending.popleft()
                results[earliest] = future.result()
                in_flight -= size
        results |= {file: future.result() for file, future, _ in pending}
    finally:
        for _, future, _ in pending:
            future.cancel()
    return dict(sorted(results.items()))


def load_own(
    target: object, circuit: object, terms: Terms, little_endian: bool, limits: Limits
) -> tuple[Loaded | None, Loaded | None]:
    """The user's own target and circuit, where given. The target may be a state or an isometry."""
    return (
        None if target is None else load_side(target, terms, little_endian, limits, accept_isometry=True),
        None if circuit is None else load_side(circuit, terms, little_endian, limits),
    )


def verify_bytes(
    data: bytes,
    checker: str,
    limits: Limits,
    expected: Expectation = NOTHING_EXPECTED,
    target: Loaded | None = None,
    circuit: Loaded | None = None,
    wants_fields: bool = True,
) -> Verification:
    """A caller that pins nothing and has no use for the claim's fields is spared a second reading of the file."""
    verification = run_checkers(data, checker, limits)
    if not verification or not (wants_fields or target or circuit or expected != NOTHING_EXPECTED):
        return verification
    from certsynth.api.pinning import pin

    return pin(data, verification, expected, target, circuit, checker, limits)
