"""Reads a public header of the library into plain values. It knows none of the languages that are written from them."""

import re
import subprocess
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from pycparser import c_ast, c_generator, c_parser


class HeaderError(Exception):
    """The header has something that cannot be bound."""


class Kind(Enum):
    """What an argument or a result is. Each comment gives an example."""

    NUMBER = auto()  # double h
    REFERENCE = auto()  # double* defect
    ARRAY = auto()  # double* z, int64_t length
    STRING = auto()  # const char* formula
    BUFFER = auto()  # char* text
    HANDLE = auto()  # contact_map* map
    NEW_HANDLE = auto()  # contact_map** out
    CALLBACK = auto()  # contact_progress progress
    ADDRESS = auto()  # void* user
    COMMUNICATOR = auto()  # MPI_Comm comm


@dataclass(frozen=True)
class Type:
    """`base` is the C type without const and stars, such as double or contact_map. A status is an int32_t."""

    kind: Kind
    base: str
    is_const: bool


@dataclass(frozen=True)
class Argument:
    name: str
    type: Type


@dataclass(frozen=True)
class Function:
    """A function of the library, or the type of a callback. `since` is the version of the interface that added it."""

    name: str
    arguments: tuple[Argument, ...]
    result: Type | None
    since: int


@dataclass(frozen=True)
class Header:
    """What one header declares, without what it includes. `name` is contact or contact_mpi."""

    name: str
    constants: dict[str, int]
    callbacks: tuple[Function, ...]
    functions: tuple[Function, ...]

    @property
    def abi_version(self) -> int:
        return max(function.since for function in self.functions)

    @property
    def notice(self) -> str:
        """The first line of each file that is written from this header."""
        return f"Written by scripts/generate from {self.name}.h. Do not edit it."


_NUMBERS = ("double", "int32_t", "int64_t")


def read_header(path: Path) -> Header:
    """Parses a header in include/contact."""
    nodes = _parse(path).ext
    typedefs = {node.name: node.type for node in nodes if isinstance(node, c_ast.Typedef)}
    source = path.read_text(encoding="utf-8")
    constants: dict[str, int] = {}
    callbacks, functions = [], []
    for node in nodes:
        if node.coord.file != str(path):
            continue
        if isinstance(node, c_ast.Typedef):
            if _is_callback(node.type):
                callbacks.append(_function(node, node.type.type, typedefs, source))
        elif isinstance(node.type, c_ast.FuncDecl):
            functions.append(_function(node, node.type, typedefs, source))
        elif isinstance(node.type, c_ast.Enum):
            constants |= {constant.name: _value(constant) for constant in node.type.values.enumerators}
        else:
            raise HeaderError(f"{node.coord}: only functions, typedefs and enums can be bound")
    return Header(path.stem, constants, tuple(callbacks), tuple(functions))


def _parse(path: Path) -> c_ast.FileAST:
    # Without __GNUC__, which -undef removes, the header is plain C99.
    system_headers = Path(__file__).parent / "system_headers"
    command = ["cc", "-E", "-undef", "-nostdinc", f"-I{system_headers}", f"-I{path.parents[1]}", str(path)]
    preprocessed = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if preprocessed.returncode != 0:
        raise HeaderError(preprocessed.stderr)
    try:
        return c_parser.CParser().parse(preprocessed.stdout)
    except c_parser.ParseError as error:
        raise HeaderError(str(error)) from error


def _value(constant: c_ast.Enumerator) -> int:
    text = "" if constant.value is None else c_generator.CGenerator().visit(constant.value)
    if not re.fullmatch(r"0|-?[1-9]\d*", text):
        raise HeaderError(f"{constant.coord}: write the value of {constant.name} as a decimal number")
    return int(text)


def _is_callback(node: c_ast.Node | None) -> bool:
    return isinstance(node, c_ast.PtrDecl) and isinstance(node.type, c_ast.FuncDecl)


def _is_void(node: c_ast.Node) -> bool:
    return isinstance(node, c_ast.TypeDecl) and getattr(node.type, "names", None) == ["void"]


def _function(node: c_ast.Node, signature: c_ast.FuncDecl, typedefs: dict[str, c_ast.Node], source: str) -> Function:
    declared = signature.args.params if signature.args else []
    if len(declared) == 1 and _is_void(getattr(declared[0], "type", None)):
        declared = []
    names = [getattr(argument, "name", None) for argument in declared]
    if signature.args is None or None in names:
        raise HeaderError(f"{node.coord}: name each argument of {node.name}, or write (void) if it has none")

    arguments = []
    for index, argument in enumerate(declared):
        # How many numbers the output of a callback has depends on the kind of the piece, so each is an array.
        is_array = isinstance(node, c_ast.Typedef) or "length" in names[index:] or "count" in names[index:]
        arguments.append(Argument(argument.name, _type(argument.type, typedefs, is_array)))
    result = None if _is_void(signature.type) else _type(signature.type, typedefs, is_array=False)
    if result is not None and result.kind not in (Kind.NUMBER, Kind.STRING):
        raise HeaderError(f"{node.coord}: {node.name} must return a number, a string or nothing")
    return Function(node.name, tuple(arguments), result, _since(source, node.coord.line))


def _type(declared: c_ast.Node, typedefs: dict[str, c_ast.Node], is_array: bool) -> Type:
    node, stars = declared, 0
    while isinstance(node, c_ast.PtrDecl):
        node, stars = node.type, stars + 1
    base = " ".join(getattr(node.type, "names", ())).replace("contact_status", "int32_t")
    is_const = "const" in getattr(node, "quals", ())
    definition = typedefs.get(base)

    kinds: tuple[Kind | None, ...] = ()  # with no star, with one and with two
    if base in _NUMBERS:
        kinds = (Kind.NUMBER, Kind.ARRAY if is_array else Kind.REFERENCE)
    elif base == "char":
        kinds = (None, Kind.STRING if is_const else Kind.BUFFER)
    elif base == "void":
        kinds = (None, Kind.ADDRESS)
    elif base == "MPI_Comm":
        kinds = (Kind.COMMUNICATOR,)
    elif _is_callback(definition):
        kinds = (Kind.CALLBACK,)
    elif definition is not None and isinstance(definition.type, c_ast.Struct):
        kinds = (None, Kind.HANDLE, Kind.NEW_HANDLE)
    kind = kinds[stars] if stars < len(kinds) else None
    if kind is None:
        raise HeaderError(f'{declared.coord}: the type "{c_generator.CGenerator().visit(declared)}" cannot be bound')
    return Type(kind, base, is_const)


def _since(source: str, line: int) -> int:
    """The N of "Since ABI N" in the comment above the declaration on this line, or else 1."""
    above = "\n".join(source.splitlines()[: line - 1])
    comment, _, between = above.rpartition("/*")[2].partition("*/")
    found = re.search(r"Since[\s*]+ABI[\s*]+(\d+)", comment)
    return int(found[1]) if found and ";" not in between else 1
