import pytest

import certsynth


def test_a_list_of_gates_is_no_gate_set():
    with pytest.raises(certsynth.InputError, match=r"unknown gate set .*choose one of classical"):
        certsynth.synthesize([1, 0], ["h", "t"])
