"""The only way to import qdk, whose telemetry is on unless it is switched off first."""

import importlib
import os
from types import ModuleType


def load_qdk(module: str = "qdk") -> ModuleType:
    """qdk, or one of its modules such as "qdk.qre", with telemetry off."""
    os.environ["QDK_PYTHON_TELEMETRY"] = "none"
    return importlib.import_module(module)
