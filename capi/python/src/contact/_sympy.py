"""Writes SymPy expressions in the language of formulas. It is imported only when one is met."""

import re
from collections.abc import Collection
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.printing.str import StrPrinter

from ._errors import InputError

_TIME = "t"
_NAME = re.compile(r"[^\W\d]\w*'?(\[[^]]+])?'?")


def _name(text: str) -> str:
    """Symbols are often named in LaTeX, as in \\omega_{0}. A name such as a-b would be read as a formula."""
    name = re.sub(r"[\\{}]", "", text)
    if not _NAME.fullmatch(name):
        raise InputError(f'the symbol "{text}" needs a name of letters, digits and underscores')
    return name


class FormulaPrinter(StrPrinter):  # type: ignore[misc]
    """SymPy's own text is nearly right, since the library reads Abs as abs. It refuses the functions that it lacks."""

    def __init__(self, tables: Collection[str]) -> None:
        super().__init__()
        self._tables = tables

    def _is_variable(self, expression: Any) -> bool:
        """Mechanics in SymPy writes a position as x(t)."""
        is_of_time = isinstance(expression, AppliedUndef) and [str(part) for part in expression.args] == [_TIME]
        return is_of_time and expression.name not in self._tables

    def _refuse(self, expression: Any) -> str:
        raise InputError(f"a formula cannot hold {sympy.sstr(expression)}")

    _print_ImaginaryUnit = _print_Infinity = _print_NegativeInfinity = _print_ComplexInfinity = _print_NaN = _refuse

    def _print_Piecewise(self, expression: Any) -> str:
        raise InputError(f"write {sympy.sstr(expression)} with Max, Min, Abs or Heaviside")

    def _print_Symbol(self, symbol: Any) -> str:
        return _name(symbol.name)

    def _print_Float(self, number: Any) -> str:
        return repr(float(number))

    _print_Exp1 = _print_EulerGamma = _print_GoldenRatio = _print_Catalan = _print_TribonacciConstant = _print_Float

    def _print_Function(self, call: Any) -> str:
        if self._is_variable(call):
            return _name(call.name)
        return f"{call.func.__name__}({self.stringify(call.args, ', ')})"

    def _print_Heaviside(self, call: Any) -> str:
        """SymPy has the value at 0 as a second argument."""
        argument, *at_zero = call.args
        return f"heaviside({self._print(argument)})" if at_zero in ([], [sympy.S.Half]) else self._refuse(call)

    def _print_LatticeOp(self, call: Any) -> str:
        """Max and Min, two arguments at a time."""
        first, *rest = call.args
        return f"{call.func.__name__}({self._print(first)}, {self._print(call.func(*rest))})"

    def _print_Derivative(self, derivative: Any) -> str:
        if self._is_variable(derivative.expr) and [str(by) for by in derivative.variables] == [_TIME]:
            return f"{_name(derivative.expr.name)}'"
        done = derivative.doit()
        return self._refuse(derivative) if isinstance(done, sympy.Derivative) else f"({self._print(done)})"

    def _print_Sum(self, total: Any) -> str:
        text = str(self._print(total.function))
        for index, first, last in total.limits:
            text = f"sum({self._print(index)}={self._print(first)}:{self._print(last)}, {text})"
        return text

    def _print_Equality(self, statement: Any) -> str:
        return f"{self._print(statement.lhs)} = {self._print(statement.rhs)}"
