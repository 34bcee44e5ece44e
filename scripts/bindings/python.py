"""Writes a header as Python: its statuses, a type for each handle and callback, and a typed method for each function.

ctypes would pass any object that has an address. So each method converts its arguments, by the functions in
capi/python/src/contact/_ctypes.py, and mypy checks the calls of these methods.
"""

import keyword

from header import Argument, Function, Header, Kind, Type
from layout import wrapped

_NUMBERS = {"double": "c_double", "int32_t": "c_int32", "int64_t": "c_int64"}
_ELEMENTS = {"double": "np.float64", "int32_t": "np.int32", "int64_t": "np.int64"}

_IMPORTS = """from __future__ import annotations

from ctypes import CFUNCTYPE, POINTER, Array, byref, c_char, c_char_p, c_double, c_int32, c_int64, c_void_p
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._ctypes import SharedLibrary, c_array, c_routine, c_string, c_whole"""


def source(header: Header) -> list[str]:
    lines = [f'"""{header.notice}"""', "", "# fmt: off", *_IMPORTS.splitlines(), ""]
    lines += [f"ABI_VERSION = {header.abi_version}  # of the C interface that this package calls", "", ""]
    lines += ["class Status(IntEnum):", f'    """The statuses of {header.name}.h, which explains each."""', ""]
    lines += [f"    {name.removeprefix('CONTACT_')} = {value}" for name, value in header.constants.items()]
    types = (argument.type for function in header.functions for argument in function.arguments)
    for handle in dict.fromkeys(type_.base for type_ in types if type_.kind == Kind.HANDLE):
        lines += ["", "", f"class {_class(handle)}Pointer(c_void_p):", f'    """A pointer to a {handle}."""']
    lines += ["", ""]
    for callback in header.callbacks:
        signature = ", ".join(["c_int32", *(_received(argument.type) for argument in callback.arguments)])
        lines += wrapped(f"{_class(callback.name)} = CFUNCTYPE({signature})", indent=0)
    lines += ["", "", "class Functions(SharedLibrary):", f'    """The functions of {header.name}.h as they are."""']
    for function in header.functions:
        lines += ["", *_method(function)]
    return lines


def _class(c_name: str) -> str:
    return c_name.removeprefix("contact_").title().replace("_", "")


def _received(type_: Type) -> str:
    """The type in which a callback gets an argument."""
    if type_.kind == Kind.ADDRESS:
        return "c_void_p"
    return _NUMBERS[type_.base] if type_.kind == Kind.NUMBER else f"POINTER({_NUMBERS[type_.base]})"


def _passed(argument: Argument) -> tuple[str, str]:
    """The declaration of an argument, and the expression that makes it ready for C."""
    name, base = argument.name + "_" * keyword.iskeyword(argument.name), argument.type.base
    number, element = _NUMBERS.get(base), _ELEMENTS.get(base)
    accepted, converted = {
        Kind.NUMBER: ("float", f"c_double({name})") if base == "double" else ("int", f"c_whole({name}, {number})"),
        Kind.REFERENCE: (f"{number}", f"byref({name})"),
        Kind.ARRAY: (f"NDArray[{element}]", f"c_array({name}, {element})"),
        Kind.STRING: ("str | None", f"c_string({name})"),
        Kind.BUFFER: ("Array[c_char] | None", name),
        Kind.HANDLE: (f"{_class(base)}Pointer", name),
        Kind.NEW_HANDLE: (f"{_class(base)}Pointer", f"byref({name})"),
        Kind.CALLBACK: ("Any", f"c_routine({name}, {_class(base)})"),
        Kind.ADDRESS: ("c_void_p | Array[c_char] | bytes | None", name),
    }[argument.type.kind]
    return f"{name}: {accepted}", converted


def _method(function: Function) -> list[str]:
    passed = [_passed(argument) for argument in function.arguments]
    if function.result is None:
        result, start = "None", f'self.find("{function.name}", None)'
    elif function.result.kind == Kind.STRING:
        result, start = "bytes", f'result: bytes = self.find("{function.name}", c_char_p)'
    else:
        result = "float" if function.result.base == "double" else "int"
        start = f'result: {result} = self.find("{function.name}", {_NUMBERS[function.result.base]})'
    declared = ", ".join(["self", *(declaration for declaration, _ in passed)])
    return [
        *wrapped(f"def {function.name}({declared}) -> {result}:", indent=4, further=8),
        *wrapped(f"{start}({', '.join(converted for _, converted in passed)})", indent=8),
        *([] if function.result is None else ["        return result"]),
    ]
