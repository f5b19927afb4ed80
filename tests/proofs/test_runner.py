import pytest

from certsynth.errors import InputError, RefutedError, UndecidedError
from certsynth.limits import Limits
from certsynth.proofs.runner import prove

UNSAT, SAT = "(set-info :status unsat)(check-sat)", "(set-info :status sat)(check-sat)"
X = "(declare-const x Int)\n"


def test_scopes():
    script = f"(set-logic QF_LIA){X}(push 2)(assert (< x x)){UNSAT}(pop 1)(assert (> x 0)){SAT}(pop){SAT}(exit)"
    assert prove(script, "p") == {"unsat": 1, "sat": 2}


def test_comments_strings_and_quoted_symbols_hold_no_commands():
    script = f'; (check-sat) ω\n(set-info :source |) (exit) (|)(echo "a ""(b")(declare-const |y ;)| Bool){SAT}'
    assert prove(script, "p") == {"sat": 1}


def test_a_counterexample_is_shown():
    with pytest.raises(RefutedError, match="p:3: halves: expected unsat, but Z3 found a counterexample: x = 21"):
        prove(f'{X}(echo "halves")(assert (= (* 2 x) 42))\n{UNSAT}', "p")


def test_contradictory_hypotheses_are_refuted():
    with pytest.raises(RefutedError, match="expected sat, but the assertions contradict"):
        prove(f"(assert false){SAT}", "p")


def test_a_hard_query_is_undecided():
    cubes = "(declare-const y Int)(declare-const z Int)(assert (= (+ (* x x x) (* y y y) (* z z z)) 33))"
    with pytest.raises(UndecidedError, match=r"ran out of time|unknown"):
        prove(X + cubes + UNSAT, "p", Limits(seconds=0))


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("", "no check-sat, so nothing was proved"),
        ("(assert false)", "no check-sat, so nothing was proved"),
        ("(assert false)(check-sat)", "to say what to expect"),
        (f"(assert false){UNSAT}(check-sat)", "to say what to expect"),
        ("(set-info :status unknown)(check-sat)", "to say what to expect"),
        (f"{SAT}(set-info :status unsat)", "has no check-sat"),
        (f"(set-info :status unsat){SAT}", "has no check-sat"),
        (f"{X}\n(assert\n(= x y))\n{SAT}", "p:3: Z3 cannot read this: unknown constant y"),
        (f"{SAT}(assert (= 1 true false nonsense))", "Z3 cannot read this"),
        (f"(push)(assert nonsense)(pop){SAT}", "Z3 cannot read this"),
        (f"{SAT}(exit){UNSAT}", "nothing may follow exit"),
        (f"(pop){SAT}", "pop without a push"),
        ("(push 99999999999)", "one number below 10,000"),
        ("(set-info :status sat)(check-sat false)", "takes no arguments"),
        (f"{SAT}\n(assert (and true", "p:2: this bracket is never closed"),
        (f"{SAT})", "unexpected '\\)'"),
        (f"{SAT}\0(assert false)", "unexpected"),
        ('(echo "open', "unexpected"),
        ("(" * 100_000, "the nesting of brackets is past the limit"),
    ],
    ids=lambda value: value[:40],
)
def test_unusable_scripts(script, message):
    with pytest.raises(InputError, match=message):
        prove(script, "p")


@pytest.mark.parametrize(
    "command",
    [
        '(set-option :regular-output-channel "{path}")(echo "text")',
        '(set-option :diagnostic-output-channel "{path}")',
        '(include "{path}")',
        '(|include| "{path}")',
        '(assert true #| ) (include "{path}") ( |#)',
        "(declare-const |a\\| Bool) ; | Bool) (include {path})",
        '(assert (= "{path}" ""))',
    ],
)
def test_a_script_cannot_reach_files(tmp_path, command):
    with pytest.raises(InputError, match=r"not allowed|unexpected"):
        prove(f"{command.format(path=tmp_path / 'out')}\n{SAT}", "p")
    assert not list(tmp_path.iterdir())
