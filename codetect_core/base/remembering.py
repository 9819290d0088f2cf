"""A cache that lives no longer than the object it is about."""

from collections.abc import Callable, Hashable
from functools import wraps
from threading import Lock
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary

KEPT = 32
Function = TypeVar("Function", bound=Callable[..., Any])


def remembered(function: Function) -> Function:
    """Keep the latest results for each first argument. A result must not refer to that."""
    memories: WeakKeyDictionary[Any, dict[Hashable, Any]] = WeakKeyDictionary()
    changing = Lock()

    @wraps(function)
    def recall(owner: Any, *arguments: Hashable) -> Any:
        with changing:
            memory = memories.setdefault(owner, {})
            if arguments in memory:
                return memory[arguments]
        result = function(owner, *arguments)
        with changing:
            memory[arguments] = result
            if len(memory) > KEPT:
                del memory[next(iter(memory))]
        return result

    return cast(Function, recall)
