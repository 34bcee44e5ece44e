"""Writes a header as two modules of Fortran 2008: its constants, and the interfaces of its functions."""

from header import Argument, Function, Header, Kind
from layout import WIDTH, wrapped

_NUMBERS = {"double": "real(c_double)", "int32_t": "integer(c_int32_t)", "int64_t": "integer(c_int64_t)"}

# Fortran 2008 can pass NULL only as a bare address. The modules need to for these arguments, each of which is given
# with the end of its function's name. They also do for every buffer, to ask for the size of its text.
_MAY_BE_NULL = (("_sample", "formulas"), ("_set_progress", "progress"))


def modules(header: Header) -> list[str]:
    constants, interfaces = f"lib{header.name}_constants", f"{header.name}_c"
    lines = [f"! {header.notice}", "", f"module {constants}", "  implicit none", "  public", ""]
    lines += [f"  integer, parameter :: {name.lower()} = {value}" for name, value in header.constants.items()]
    lines += [
        f"end module {constants}",
        "",
        f"! The functions of {header.name}.h as they are. Programs use the module {header.name} instead.",
        f"module {interfaces}",
        "  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_ptr",
        "  implicit none",
        "  public",
    ]
    if header.callbacks:
        lines += ["", "  abstract interface"]
        for callback in header.callbacks:
            lines += _interface(callback, is_callback=True)
        lines += ["  end interface"]
    lines += ["", "  interface"]
    for function in header.functions:
        # Fortran has no MPI_Comm. Each function that takes one has a twin, whose name ends in _f.
        if all(argument.type.kind != Kind.COMMUNICATOR for argument in function.arguments):
            lines += _interface(function, is_callback=False)
    return [*lines, "  end interface", f"end module {interfaces}"]


def _name(c_name: str) -> str:
    return "c_" + c_name.removeprefix("contact_")


def _interface(function: Function, is_callback: bool) -> list[str]:
    name = _name(function.name)
    unit = "subroutine" if function.result is None else "function"
    arguments = ", ".join(argument.name for argument in function.arguments)
    binding = "bind(c)" if is_callback else f'bind(c, name="{function.name}")'
    declarations = [_declaration(function, argument, is_callback) for argument in function.arguments]
    if function.result is not None:
        result = _NUMBERS[function.result.base] if function.result.kind == Kind.NUMBER else "type(c_ptr)"
        declarations.append(f"{result} :: {name}")
    statement = wrapped(f"{unit} {name}({arguments})", indent=4, mark=" &")
    fits = len(f"{statement[-1]} {binding}") <= WIDTH
    statement[-1] += f" {binding}" if fits else f" &\n        {binding}"
    return [
        *statement,
        *(f"      {line}" for line in ("import", "implicit none", *declarations)),
        f"    end {unit} {name}",
    ]


def _declaration(function: Function, argument: Argument, is_callback: bool) -> str:
    name, base = argument.name, argument.type.base
    may_be_null = any(function.name.endswith(end) and name == nullable for end, nullable in _MAY_BE_NULL)
    # A call that is refused leaves its outputs as they were, so they are not intent(out).
    intent = "intent(in)" if argument.type.is_const else "intent(inout)"
    match argument.type.kind:
        case Kind.NUMBER:
            return f"{_NUMBERS[base]}, value :: {name}"
        case Kind.REFERENCE:
            return f"{_NUMBERS[base]}, {intent} :: {name}"
        case Kind.ARRAY:
            # A callback may see its output as a matrix, through a pointer.
            target = ", target" if is_callback and not argument.type.is_const else ""
            return f"{_NUMBERS[base]}, {intent}{target} :: {name}(*)"
        case Kind.STRING if not may_be_null:
            return f"character(kind=c_char), intent(in) :: {name}(*)"
        case Kind.NEW_HANDLE:
            return f"type(c_ptr), intent(out) :: {name}"
        case Kind.CALLBACK:
            return f"type(c_funptr), value :: {name}" if may_be_null else f"procedure({_name(base)}) :: {name}"
        case _:
            return f"type(c_ptr), value :: {name}"
