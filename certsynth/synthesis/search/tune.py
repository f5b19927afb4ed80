"""Search parameters that can be set from the environment."""

import os
from typing import Any


def E(name: str, default: Any) -> Any:
    return type(default)(os.environ.get("TUNE_" + name, default))
