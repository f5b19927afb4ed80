import json

from certsynth.proofs.generate import scripts

TRUE = "(assert false)(set-info :status unsat)(check-sat)"


def test_the_lemmas_are_proved_from_anywhere(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code, out, _ = cli("prove", "--json")
    assert code == 0
    assert {result["file"]: result["status"] for result in json.loads(out)["results"]} == dict.fromkeys(
        scripts(), "proved"
    )


def test_a_file_with_a_byte_order_mark(cli, tmp_path):
    (tmp_path / "a.smt2").write_text(f"; é\r\n{TRUE}\r\n", encoding="utf-8-sig")
    assert cli("prove", tmp_path)[:2] == (0, f"proved: {tmp_path / 'a.smt2'}\n  1 unsat and 0 sat, as expected\n")


def test_every_file_is_reported_and_one_failure_decides(cli, tmp_path):
    (tmp_path / "a.smt2").write_text(TRUE.replace("false", "true"))
    (tmp_path / "b.smt2").write_bytes(b"\xff\xfe")
    (tmp_path / "c.smt2").write_text(TRUE)
    code, out, err = cli("prove", tmp_path)
    assert code == 1
    assert out.endswith("1 refuted, 1 unusable, 1 proved\n")
    assert "b.smt2:1: unexpected" in err


def test_nothing_to_prove_is_an_error(cli, tmp_path):
    for path, message in ((tmp_path, "holds no .smt2 file"), (tmp_path / "missing", "cannot read")):
        code, _, err = cli("prove", path)
        assert code == 2
        assert message in err
