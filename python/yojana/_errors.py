"""What can go wrong, and where."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

FaultFields = tuple[str, int | None, str, str]


@dataclass(frozen=True)
class Fault:
    """One problem at one place in a file. It prints with its place and any advice."""

    file: str
    line: int | None
    message: str
    _whole: str = field(repr=False)

    def __str__(self) -> str:
        # The advice names the command's flags.
        return re.sub(r"--(script|rules|parse)\b", r"\1=", self._whole)


class YojanaError(Exception):
    """The base of this package's exceptions."""


class UsageError(YojanaError, ValueError):
    """The request itself is wrong, such as a pack or a script that does not exist."""


class InputError(YojanaError, ValueError):
    """An input could not be read, or a file could not be written."""

    def __init__(self, fault: Fault) -> None:
        super().__init__(fault)
        self.file, self.line, self.message = fault.file, fault.line, fault.message


class PackError(YojanaError):
    """A rule pack or a condition is broken. `faults` has every fault; `file`, `line` and `message` are the first's."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults
        self.file, self.line, self.message = faults[0].file, faults[0].line, faults[0].message

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class YojanaWarning(UserWarning):
    """Something in an input is doubtful, or was passed over."""

    def __init__(self, fault: Fault) -> None:
        super().__init__(fault)
        self.file, self.line, self.message = fault.file, fault.line, fault.message


def faults_of(all_fields: Iterable[FaultFields]) -> tuple[Fault, ...]:
    return tuple(Fault(*fields) for fields in all_fields)


def input_error(fields: FaultFields) -> InputError:
    return InputError(Fault(*fields))


def pack_error(all_fields: Iterable[FaultFields]) -> PackError:
    return PackError(*faults_of(all_fields))


def in_range(name: str, number: int, least: int, most: int) -> int:
    if not least <= number <= most:
        raise UsageError(f"{name} is from {least} to {most}, not {number}")
    return number
