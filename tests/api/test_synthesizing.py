import subprocess
import sys

import pytest

import certsynth


def test_a_list_of_gates_is_no_gate_set():
    with pytest.raises(certsynth.InputError, match=r"unknown gate set .*choose one of classical"):
        certsynth.synthesize([1, 0], ["h", "t"])


def test_importing_synthesis_does_not_load_numba():
    program = "import sys, certsynth.api.synthesizing; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


def test_a_certificate_gives_its_t_count_and_t_depth():
    source = "OPENQASM 2.0; qreg q[2]; t q[0]; tdg q[1];"
    certificate = certsynth.synthesize(source, "clifford-t", effort=0, checker="replay")
    assert (certificate.t_count, certificate.t_depth) == (2, 1)
