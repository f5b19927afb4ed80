"""Reading and writing files so that no fault costs the user anything."""

import contextlib
import os
import stat
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from certsynth.errors import InputError
from certsynth.limits import DEFAULT_LIMITS, Limits, require_within

StrPath = str | os.PathLike[str]

_DASH = "-"  # As a file's name, it stands for standard input or output.


def read_bytes(path: StrPath, limits: Limits = DEFAULT_LIMITS) -> bytes:
    """Read a whole file or pipe, refusing one that is too large before it is in memory."""
    try:
        with open(os.dup(0) if str(path) == _DASH else path, "rb") as stream:
            require_within(limits, "bytes", os.fstat(stream.fileno()).st_size, f"{path}: the size in bytes")
            chunks, size = [], 0
            while chunk := stream.read(1 << 22):
                size += len(chunk)
                require_within(limits, "bytes", size, f"{path}: the size in bytes")
                chunks.append(chunk)
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror}") from None
    return b"".join(chunks)


def find_files(path: StrPath, suffix: str) -> list[Path]:
    """A file itself, or every file with this suffix below a folder. Hidden files and folders are passed over."""
    if not os.path.isdir(path):
        return [Path(path)]

    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename}: cannot read: {error.strerror}")

    found: list[Path] = []
    seen = set()
    for folder, folders, names in os.walk(path, onerror=refuse, followlinks=True):
        if os.path.realpath(folder) in seen:
            folders.clear()
            continue
        seen.add(os.path.realpath(folder))
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        found += [Path(folder, name) for name in names if name.lower().endswith(suffix) and not name.startswith(".")]
    if not found:
        raise InputError(f"{path}: the folder holds no {suffix} file, so nothing was checked")
    return sorted(found)


def require_writable(outputs: Iterable[StrPath | None], inputs: Sequence[StrPath] = ()) -> None:
    """Find an unusable destination before the long work starts."""
    taken: list[StrPath] = []
    for path in outputs:
        if path is None:
            continue
        if os.path.isdir(path) or not os.path.basename(path):
            raise InputError(f"{path}: cannot write: it names a folder, not a file")
        if _is_device(path):
            continue
        if any(_same_file(path, source) for source in inputs):
            raise InputError(f"{path}: will not write over an input; choose another name")
        if any(_same_file(path, other) for other in taken):
            raise InputError(f"{path}: named for two outputs; choose another name for one")
        if os.path.exists(path) and not os.access(path, os.W_OK):
            raise InputError(f"{path}: cannot write: the file is read-only")
        with _scratch_beside(path) as scratch:
            scratch.touch()
        taken.append(path)


def write_atomically(path: StrPath, content: bytes | str) -> None:
    """Replace a file in one step, so that a fault leaves the earlier one whole."""
    data = content.encode() if isinstance(content, str) else content
    with _scratch_beside(path) as scratch:
        if _is_device(path):
            sys.stdout.flush()
            descriptor = _descriptor(path)
            with open(path if descriptor is None else os.dup(descriptor), "wb") as device:
                device.write(data)
            return
        with open(scratch, "xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if os.path.exists(path):
            scratch.chmod(stat.S_IMODE(os.stat(path).st_mode))
        os.replace(scratch, os.path.realpath(path))


@contextlib.contextmanager
def _scratch_beside(path: StrPath) -> Iterator[Path]:
    """A name for a temporary file in the destination's folder, removed whatever happens."""
    scratch = Path(os.path.realpath(path)).parent / f".certsynth-{os.urandom(6).hex()}.tmp"
    try:
        yield scratch
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from None
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


def _is_device(path: StrPath) -> bool:
    """Whether this is something like /dev/stdout or a pipe, which is written to and never replaced."""
    special = os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)
    return special or _descriptor(path) is not None


def _descriptor(path: StrPath) -> int | None:
    """The open stream that this path names, which the shell may have pointed at a regular file."""
    if str(path) == _DASH:
        return 1
    folder, name = os.path.split(os.path.abspath(path))
    if folder in ("/dev/fd", "/proc/self/fd") and name.isdecimal():
        return int(name)
    return {"stdout": 1, "stderr": 2}.get(name) if folder == "/dev" else None


def _same_file(a: StrPath, b: StrPath) -> bool:
    if os.path.exists(a) and os.path.exists(b):
        return os.path.samefile(a, b)
    return os.path.realpath(a) == os.path.realpath(b)
