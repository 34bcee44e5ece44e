"""The exceptions of the package."""

from typing import Any

from ._raw import Status


class ContactError(Exception):
    """A failure of the library, with its message.

    `status` is a `Status`, or the negative code of a compiled callback. `partial` is what `solve`, `sample` or
    `choose_step` had found when it failed, and otherwise None.
    """

    def __init__(self, message: str, status: int = Status.ERROR_ARGUMENT, partial: Any = None) -> None:
        super().__init__(message)
        self.status = status
        self.partial = partial


class InputError(ContactError, ValueError):
    """A call was refused because of a formula, an option, a parameter or another argument."""


class RunError(ContactError, ArithmeticError):
    """A step failed, or the steps of some members did. The state is that of the last completed step."""


_OF_INPUT = (Status.ERROR_ARGUMENT, Status.ERROR_FORMULA, Status.ERROR_OPTION, Status.ERROR_PARAMETER)
_OF_A_RUN = (
    Status.ERROR_BLOW_UP,
    Status.ERROR_NOT_FINITE,
    Status.ERROR_MEMBERS_FAILED,
    Status.ERROR_NO_CONVERGENCE,
    Status.ERROR_SINGULAR,
    Status.ERROR_OUTSIDE_BOX,
    Status.ERROR_TOLERANCE,
)


def error_for(status: int, message: str, partial: Any = None) -> ContactError:
    kind = InputError if status in _OF_INPUT else RunError if status in _OF_A_RUN else ContactError
    return kind(message, Status(status) if status in tuple(Status) else status, partial)
