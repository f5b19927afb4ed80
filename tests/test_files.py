import errno
import os

import pytest

from certsynth.errors import InputError
from certsynth.files import find_files, read_bytes, require_writable, write_atomically
from certsynth.limits import Limits


@pytest.mark.parametrize("fault", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()])
def test_a_fault_leaves_the_earlier_file_whole(tmp_path, monkeypatch, fault):
    path = tmp_path / "cert.json"
    path.write_text("earlier")

    def fail(descriptor):
        raise fault

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises((InputError, KeyboardInterrupt)) as caught:
        write_atomically(path, "later")
    assert caught.value is fault or "cert.json: cannot write: No space left" in str(caught.value)
    assert path.read_text() == "earlier"
    assert os.listdir(tmp_path) == ["cert.json"]


def test_replacing_keeps_links_and_permissions(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("earlier")
    real.chmod(0o640)
    link.symlink_to(real)
    write_atomically(link, "later")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (True, "later", 0o640)


def test_unusable_destinations(tmp_path):
    source = tmp_path / "in.json"
    source.write_text("[[1]]")
    os.link(source, tmp_path / "alias.json")
    for outputs, message in [
        ([tmp_path / "alias.json"], "will not write over an input"),
        ([tmp_path / "a", tmp_path / "." / "a"], "named for two outputs"),
        ([tmp_path], "names a folder"),
        ([tmp_path / "missing" / "a"], "cannot write: No such file"),
    ]:
        with pytest.raises(InputError, match=message):
            require_writable(outputs, [source])
    assert sorted(os.listdir(tmp_path)) == ["alias.json", "in.json"]


def test_reading(tmp_path):
    (tmp_path / "big").write_bytes(b"12345")
    with pytest.raises(
        InputError, match="big: the size in bytes is past the limit of 4; raise it with --limit bytes=N"
    ):
        read_bytes(tmp_path / "big", Limits(bytes=4))
    with pytest.raises(InputError, match="absent: cannot read: No such file"):
        read_bytes(tmp_path / "absent")


def test_folders_are_searched_once_despite_loops(tmp_path):
    (tmp_path / "sub").mkdir()
    with pytest.raises(InputError, match=r"holds no \.json file"):
        find_files(tmp_path, ".json")
    (tmp_path / "sub" / "A.JSON").touch()
    (tmp_path / "sub" / "loop").symlink_to(tmp_path)
    assert find_files(tmp_path, ".json") == [tmp_path / "sub" / "A.JSON"]


def test_a_redirected_stream_is_added_to(tmp_path):
    with open(tmp_path / "log", "w") as log:
        print("earlier", file=log, flush=True)
        write_atomically(f"/dev/fd/{log.fileno()}", "later")
    assert (tmp_path / "log").read_text() == "earlier\nlater"
