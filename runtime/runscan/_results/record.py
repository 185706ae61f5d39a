"""What all results share: their JSON form, and the quick way to make one."""

from collections.abc import Callable
from dataclasses import fields
from functools import cache
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar, cast

SCHEMA = 1

_SCALARS = frozenset([bool, int, float, str, type(None)])

Fields = ParamSpec("Fields")
Made = TypeVar("Made")

_new, _set = object.__new__, object.__setattr__


class Record:
    """Gives a dataclass its JSON form."""

    def to_dict(self) -> dict[str, Any]:
        """Returns the fields as plain dicts, lists, numbers, text and None."""
        plain = {}
        for name in _keys(cast(Any, type(self))):
            value = getattr(self, name)
            if type(value) not in _SCALARS:
                plain[name] = _plain(value)
            elif value is not None or not name.endswith("_label"):
                plain[name] = value
        return plain


@cache
def _keys(kind: Any) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind))


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return value.to_dict() if isinstance(value, Record) else value


# A frozen dataclass's own `__init__` sets one field at a time, and would double a decision's time.
# These three hand it its `__dict__` whole.


def fast_constructor(kind: Callable[Fields, Made]) -> Callable[Fields, Made]:
    """A constructor with the keywords of the dataclass `kind`, which mypy checks.

    A field that is left out finds its default on the class.
    """
    made_type = cast(type, kind)

    def make(**values: object) -> object:
        made: object = _new(made_type)
        _set(made, "__dict__", values)
        return made

    return cast(Callable[Fields, Made], make)


if TYPE_CHECKING:
    from dataclasses import replace as replace
else:

    def replace(template, /, **changes):
        """`dataclasses.replace`, as which mypy checks it."""
        made = _new(type(template))
        _set(made, "__dict__", template.__dict__ | changes)
        return made


def merged(kind: type[Made], first: Record, second: Record) -> Made:
    """A `kind` with the fields of its two bases. Where both have one, the second's stands."""
    made = _new(kind)
    _set(made, "__dict__", first.__dict__ | second.__dict__)
    return made
