"""CODEtect: find the anomalous graphs in a database of labelled directed multigraphs.

The names in `__all__` are the public interface. Everything in a submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from codetect_core.base.errors import Cancelled, InputError

if TYPE_CHECKING:
    from codetect_core.estimator import CODEtect
    from codetect_core.intake.reading import read

__all__ = ["CODEtect", "Cancelled", "InputError", "read"]

# Imported on first use, so that cover workers and `codetect --help` start without pandas.
_HOMES = {"CODEtect": "estimator", "read": "intake.reading"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
