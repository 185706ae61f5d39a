"""What all results share: their JSON form, and the quick way to make one."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass
from typing import Any, ParamSpec, TypeVar, cast

SCHEMA = 1

Fields = ParamSpec("Fields")
Made = TypeVar("Made")


class Record:
    """Gives a dataclass its JSON form."""

    def to_dict(self) -> dict[str, Any]:
        """Returns the fields as plain dicts, lists, numbers, text and None."""
        assert is_dataclass(self)
        values = {field.name: _plain(getattr(self, field.name)) for field in fields(self)}
        return {k: v for k, v in values.items() if v is not None or not k.endswith("_label")}


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return value.to_dict() if isinstance(value, Record) else value


def quick(kind: Callable[Fields, Made]) -> Callable[Fields, Made]:
    """A constructor with the keywords of the frozen dataclass `kind`, which mypy checks.

    The dataclass's own `__init__` sets one field at a time, and would double a decision's time.
    A field that is left out finds its default on the class.
    """
    new, set_attribute, made_type = object.__new__, object.__setattr__, cast(type, kind)

    def make(**values: object) -> object:
        made: object = new(made_type)
        set_attribute(made, "__dict__", values)
        return made

    return cast(Callable[Fields, Made], make)
