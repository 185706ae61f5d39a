"""Lets a caller watch long loops, while the library itself prints nothing."""

from collections.abc import Callable, Iterable
from contextvars import ContextVar

watcher: ContextVar[Callable[[range, str], Iterable[int]] | None] = ContextVar(
    "watcher", default=None
)


def track(steps: range, what: str) -> Iterable[int]:
    """The same steps, shown to the watcher if there is one. `what` names them, in the plural."""
    watch = watcher.get()
    return steps if watch is None else watch(steps, what)
