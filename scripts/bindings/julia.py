"""Writes a header as Julia: its constants, a macro for each type of callback, and a method for each function.

A bare ccall takes an array of any type for a pointer, and any handle for another. So each method states the types that
it accepts, by the names in capi/julia/src/pointers.jl. The macro that makes the call is in calls.jl.
"""

from header import Function, Header, Kind, Type
from layout import wrapped

_NUMBERS = {"double": "Float64", "int32_t": "Int32", "int64_t": "Int64"}

# The words that Julia reserves and C does not.
_KEYWORDS = {"baremodule", "begin", "catch", "elseif", "end", "export", "false", "finally", "function", "global"}
_KEYWORDS |= {"import", "let", "local", "macro", "module", "quote", "true", "try", "using"}


def source(header: Header) -> list[str]:
    lines = [f"# {header.notice}", "", "# The version of the C interface that this package calls."]
    lines += [f"const ABI_VERSION = {header.abi_version}", ""]
    lines += [f"const {name.removeprefix('CONTACT_')} = Int32({value})" for name, value in header.constants.items()]
    for callback in header.callbacks:
        lines += ["", *_macro(callback)]
    for function in header.functions:
        lines += ["", *_method(function)]
    return lines


def _types(type_: Type) -> tuple[str, str]:
    """The type that a method accepts, and the type that ccall makes of it."""
    number = _NUMBERS.get(type_.base)
    return {
        Kind.NUMBER: ("Real" if type_.base == "double" else "Integer", f"{number}"),
        Kind.REFERENCE: (f"Ref{{{number}}}", f"Ptr{{{number}}}"),
        Kind.ARRAY: (f"CArray{{{number}}}", f"Ptr{{{number}}}"),
        Kind.STRING: ("CText", "Cstring"),
        Kind.BUFFER: ("CArray{UInt8}", "Ptr{UInt8}"),
        Kind.HANDLE: (f"CHandle{{:{type_.base}}}", "Ptr{Cvoid}"),
        Kind.NEW_HANDLE: ("Ref{Ptr{Cvoid}}", "Ptr{Ptr{Cvoid}}"),
        Kind.CALLBACK: (f"CRoutine{{:{type_.base}}}", "Ptr{Cvoid}"),
        Kind.ADDRESS: ("Ptr{Cvoid}", "Ptr{Cvoid}"),
    }[type_.kind]


def _signature(function: Function) -> str:
    """The result and the tuple of arguments, as ccall and @cfunction take them."""
    result = "Cvoid" if function.result is None else _types(function.result)[1]
    types = [_types(argument.type)[1] for argument in function.arguments]
    return f"{result}, ({', '.join(types)}{',' if len(types) == 1 else ''})"


def _macro(callback: Function) -> list[str]:
    address = f"@cfunction($routine, {_signature(callback)})"
    return [
        f"macro {callback.name}(routine)",
        *wrapped(f"return esc(:(Routine{{:{callback.name}}}({address})))", indent=4),
        "end",
    ]


def _method(function: Function) -> list[str]:
    types = {a.name + "_" * (a.name in _KEYWORDS): _types(a.type)[0] for a in function.arguments}
    declared = ", ".join(f"{name}::{accepted}" for name, accepted in types.items())
    call = ", ".join([f":{function.name}", _signature(function), *types])
    return [*wrapped(f"{function.name}({declared}) =", indent=0), *wrapped(f"@libcall({call})", indent=4)]
