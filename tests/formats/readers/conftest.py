import numpy as np
import pytest

from certsynth.circuits.simulate import body_matrix
from certsynth.formats.readers.load import load


@pytest.fixture
def dense():
    """The floating-point matrix of anything that `load` reads, global phase included."""

    def matrix(source, **options):
        operand = load(source, **options).operand
        return body_matrix(operand).to_complex() * np.exp(1j * np.pi * float(operand.phase))

    return matrix


@pytest.fixture
def write(tmp_path):
    def file(content, name="input"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return file
