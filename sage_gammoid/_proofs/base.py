"""What all proofs share, and their passage to and from the plain data of JSON and pickles."""

from typing import Any

import msgspec


class Record(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """A proof, or a part of one. A field that has its default value is left out of the JSON."""


class Tagged(Record, frozen=True, tag_field="kind"):
    """One of several alternatives, which the field ``"kind"`` of its JSON tells apart."""

    @property
    def kind(self) -> str:
        """The name of this alternative, for messages. To tell alternatives apart, test the type."""
        return str(self.__struct_config__.tag)


def parse(data: object, expected: Any, what: str = "proof") -> Any:
    """
    Return the proof of the ``expected`` type, or union of types, that plain data describe.

    This checks the shape alone, but strictly: a missing field, an unknown one or a value of another type raises a
    ``ValueError`` that says where it is.
    """
    try:
        return msgspec.convert(data, expected)
    except msgspec.ValidationError as error:
        raise ValueError(f"the {what} is malformed: {str(error)[:300]}") from None
    except RecursionError:
        raise ValueError(f"the {what} is nested too deeply") from None


def dump(proof: Record) -> dict[str, Any]:
    """Return the proof as dictionaries, lists, tuples, strings and integers, which `parse` reads."""
    return msgspec.to_builtins(proof)
