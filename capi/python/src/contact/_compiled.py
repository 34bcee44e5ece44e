"""The integrators of the last few calls of `solve`, so that another call with the same model compiles nothing."""

import threading
from collections.abc import Mapping
from dataclasses import dataclass, field

from ._arguments import Array, option_text
from ._hamiltonian import Hamiltonian, Recipe
from ._integrator import Integrator
from ._library import Library

_MOST_KEPT = 16
_LARGEST_SIZE = 1_000_000


@dataclass
class Compiled:
    """An integrator, with all that it was made from, and the names of the parameters that have been set on it."""

    source: tuple[Library, Recipe, str]
    integrator: Integrator
    variables: list[str]
    parameters: set[str]
    sizes: dict[str, int] = field(default_factory=dict)  # that were given, such as the N of "positions x[1:N]"
    changed: set[str] = field(default_factory=set)

    def sizes_among(self, numbers: Mapping[str, int]) -> dict[str, int]:
        return {name: value for name, value in numbers.items() if name not in self.parameters}


_kept: list[Compiled] = []  # the most recent last
_lock = threading.Lock()


def _may_be_size(name: str, value: Array) -> bool:
    return name.isidentifier() and value.ndim == 0 and float(value).is_integer() and 0 <= float(value) <= _LARGEST_SIZE


def take(
    library: Library, recipe: Recipe, options: Mapping[str, object], values: Mapping[str, Array], may_be_sizes: bool
) -> Compiled:
    """An integrator that is the caller's alone until `give_back`.

    A parameter cannot be unset. So an integrator is used again only if the caller is going to set all those that an
    earlier call has changed. Any whole number among the values may be a size of the model, so all are offered as such.
    """
    source = (library, recipe, option_text(dict(sorted(options.items()))))
    numbers = {name: int(value) for name, value in values.items() if may_be_sizes and _may_be_size(name, value)}
    with _lock:
        for place, kept in reversed(list(enumerate(_kept))):
            if kept.source == source and kept.changed <= values.keys() and kept.sizes == kept.sizes_among(numbers):
                return _kept.pop(place)
    first = recipe[0]._replace(options=f"{recipe[0].options} {option_text({'size': numbers})}")
    integrator = Integrator(Hamiltonian._from_recipe(library, (first, *recipe[1:])), None, n=None, **options)
    compiled = Compiled(source, integrator, integrator.names_of("variables"), set(integrator.names_of("parameters")))
    compiled.sizes = compiled.sizes_among(numbers)
    return compiled


def give_back(compiled: Compiled) -> None:
    compiled.integrator.set_progress(None).clear_events().track("none")
    with _lock:
        _kept.append(compiled)
        del _kept[:-_MOST_KEPT]
