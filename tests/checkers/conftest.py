from importlib import import_module

import pytest

from tests.checkers.build import encode


@pytest.fixture(params=["replay", "smt"])
def checker(request):
    return request.param


@pytest.fixture
def check(checker):
    """Each checker alone, on a document or on bytes."""
    module = import_module(f"certsynth.checkers.{checker}")
    return lambda document, **limits: module.check(encode(document), limits)
