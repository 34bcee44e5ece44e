"""Written by scripts/generate from contact.h. Do not edit it."""

# fmt: off
from __future__ import annotations

from ctypes import CFUNCTYPE, POINTER, Array, byref, c_char, c_char_p, c_double, c_int32, c_int64, c_void_p
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._ctypes import SharedLibrary, c_array, c_routine, c_string, c_whole

ABI_VERSION = 2  # of the C interface that this package calls


class Status(IntEnum):
    """The statuses of contact.h, which explains each."""

    OK = 0
    ERROR_ARGUMENT = 1
    ERROR_FORMULA = 2
    ERROR_OPTION = 3
    ERROR_UNSUPPORTED = 4
    ERROR_PARAMETER = 5
    ERROR_NO_STATE = 6
    ERROR_BLOW_UP = 7
    ERROR_NOT_FINITE = 8
    ERROR_MEMBERS_FAILED = 9
    ERROR_SHORT_BUFFER = 10
    ERROR_LIMIT = 11
    ERROR_MEMORY = 12
    ERROR_BACKEND = 13
    ERROR_INTERNAL = 14
    ERROR_NO_CONVERGENCE = 15
    ERROR_SINGULAR = 16
    ERROR_CALLBACK = 17
    ERROR_DERIVATIVE = 18
    ERROR_OUTSIDE_BOX = 19
    STOPPED = 20
    ERROR_CANCELLED = 21
    ERROR_TOLERANCE = 22
    ERROR_FILE = 23
    ERROR_CHECKPOINT = 24
    ERROR_MPI = 25


class HamiltonianPointer(c_void_p):
    """A pointer to a contact_hamiltonian."""


class IntegratorPointer(c_void_p):
    """A pointer to a contact_integrator."""


class EnsemblePointer(c_void_p):
    """A pointer to a contact_ensemble."""


class MapPointer(c_void_p):
    """A pointer to a contact_map."""


Function = CFUNCTYPE(c_int32, c_void_p, c_double, POINTER(c_double), c_int64, POINTER(c_double), POINTER(c_double))
Method = CFUNCTYPE(c_int32, c_void_p, c_double, c_double, POINTER(c_double), c_int64, POINTER(c_double))
Progress = CFUNCTYPE(c_int32, c_void_p, c_double, c_double)


class Functions(SharedLibrary):
    """The functions of contact.h as they are."""

    def contact_abi_version(self) -> int:
        result: int = self.find("contact_abi_version", c_int32)()
        return result

    def contact_last_error(self) -> bytes:
        result: bytes = self.find("contact_last_error", c_char_p)()
        return result

    def contact_list_options(self, name: str | None, text: Array[c_char] | None, capacity: int, needed: c_int64) -> int:
        result: int = self.find("contact_list_options", c_int32)(c_string(name), text, c_whole(capacity, c_int64),
            byref(needed))
        return result

    def contact_hamiltonian_create(self, n: int, out: HamiltonianPointer) -> int:
        result: int = self.find("contact_hamiltonian_create", c_int32)(c_whole(n, c_int64), byref(out))
        return result

    def contact_hamiltonian_parse(self, model: str | None, options: str | None, out: HamiltonianPointer) -> int:
        result: int = self.find("contact_hamiltonian_parse", c_int32)(c_string(model), c_string(options), byref(out))
        return result

    def contact_hamiltonian_add_formula(self, hamiltonian: HamiltonianPointer, formula: str | None,
            options: str | None) -> int:
        result: int = self.find("contact_hamiltonian_add_formula", c_int32)(hamiltonian, c_string(formula),
            c_string(options))
        return result

    def contact_hamiltonian_add_table(self, hamiltonian: HamiltonianPointer, name: str | None,
            arguments: NDArray[np.float64], values: NDArray[np.float64], length: int, options: str | None) -> int:
        result: int = self.find("contact_hamiltonian_add_table", c_int32)(hamiltonian, c_string(name),
            c_array(arguments, np.float64), c_array(values, np.float64), c_whole(length, c_int64), c_string(options))
        return result

    def contact_hamiltonian_add_function(self, hamiltonian: HamiltonianPointer, kind: str | None, function: Any,
            user: c_void_p | Array[c_char] | bytes | None, options: str | None) -> int:
        result: int = self.find("contact_hamiltonian_add_function", c_int32)(hamiltonian, c_string(kind),
            c_routine(function, Function), user, c_string(options))
        return result

    def contact_hamiltonian_add_second_derivatives(self, hamiltonian: HamiltonianPointer, function: Any,
            user: c_void_p | Array[c_char] | bytes | None) -> int:
        result: int = self.find("contact_hamiltonian_add_second_derivatives", c_int32)(hamiltonian, c_routine(function,
            Function), user)
        return result

    def contact_hamiltonian_add_method(self, hamiltonian: HamiltonianPointer, kind: str | None, method: Any,
            user: c_void_p | Array[c_char] | bytes | None, options: str | None) -> int:
        result: int = self.find("contact_hamiltonian_add_method", c_int32)(hamiltonian, c_string(kind),
            c_routine(method, Method), user, c_string(options))
        return result

    def contact_hamiltonian_check_callbacks(self, hamiltonian: HamiltonianPointer, t: float, h: float,
            z: NDArray[np.float64], length: int) -> int:
        result: int = self.find("contact_hamiltonian_check_callbacks", c_int32)(hamiltonian, c_double(t), c_double(h),
            c_array(z, np.float64), c_whole(length, c_int64))
        return result

    def contact_hamiltonian_get_size(self, hamiltonian: HamiltonianPointer, name: str | None, size: c_int64) -> int:
        result: int = self.find("contact_hamiltonian_get_size", c_int32)(hamiltonian, c_string(name), byref(size))
        return result

    def contact_hamiltonian_free(self, hamiltonian: HamiltonianPointer) -> None:
        self.find("contact_hamiltonian_free", None)(hamiltonian)

    def contact_integrator_create(self, hamiltonian: HamiltonianPointer, options: str | None,
            out: IntegratorPointer) -> int:
        result: int = self.find("contact_integrator_create", c_int32)(hamiltonian, c_string(options), byref(out))
        return result

    def contact_integrator_set_parameter(self, integrator: IntegratorPointer, name: str | None, value: float) -> int:
        result: int = self.find("contact_integrator_set_parameter", c_int32)(integrator, c_string(name),
            c_double(value))
        return result

    def contact_integrator_set_parameter_array(self, integrator: IntegratorPointer, name: str | None,
            values: NDArray[np.float64], length: int) -> int:
        result: int = self.find("contact_integrator_set_parameter_array", c_int32)(integrator, c_string(name),
            c_array(values, np.float64), c_whole(length, c_int64))
        return result

    def contact_integrator_set_state(self, integrator: IntegratorPointer, t: float, z: NDArray[np.float64],
            length: int) -> int:
        result: int = self.find("contact_integrator_set_state", c_int32)(integrator, c_double(t), c_array(z,
            np.float64), c_whole(length, c_int64))
        return result

    def contact_integrator_set_start(self, integrator: IntegratorPointer, t: float, names: str | None,
            values: NDArray[np.float64], length: int) -> int:
        result: int = self.find("contact_integrator_set_start", c_int32)(integrator, c_double(t), c_string(names),
            c_array(values, np.float64), c_whole(length, c_int64))
        return result

    def contact_integrator_step(self, integrator: IntegratorPointer, h: float, steps: int) -> int:
        result: int = self.find("contact_integrator_step", c_int32)(integrator, c_double(h), c_whole(steps, c_int64))
        return result

    def contact_integrator_advance(self, integrator: IntegratorPointer, t_end: float, h: float) -> int:
        result: int = self.find("contact_integrator_advance", c_int32)(integrator, c_double(t_end), c_double(h))
        return result

    def contact_integrator_sample(self, integrator: IntegratorPointer, t_end: float, h: float,
            times: NDArray[np.float64], count: int, formulas: str | None, values: NDArray[np.float64],
            length: int) -> int:
        result: int = self.find("contact_integrator_sample", c_int32)(integrator, c_double(t_end), c_double(h),
            c_array(times, np.float64), c_whole(count, c_int64), c_string(formulas), c_array(values, np.float64),
            c_whole(length, c_int64))
        return result

    def contact_integrator_choose_step(self, integrator: IntegratorPointer, t_end: float, tolerance: float,
            options: str | None, h: c_double, error: c_double) -> int:
        result: int = self.find("contact_integrator_choose_step", c_int32)(integrator, c_double(t_end),
            c_double(tolerance), c_string(options), byref(h), byref(error))
        return result

    def contact_integrator_set_progress(self, integrator: IntegratorPointer, progress: Any,
            user: c_void_p | Array[c_char] | bytes | None, options: str | None) -> int:
        result: int = self.find("contact_integrator_set_progress", c_int32)(integrator, c_routine(progress, Progress),
            user, c_string(options))
        return result

    def contact_integrator_get_state(self, integrator: IntegratorPointer, t: NDArray[np.float64],
            z: NDArray[np.float64], length: int) -> int:
        result: int = self.find("contact_integrator_get_state", c_int32)(integrator, c_array(t, np.float64), c_array(z,
            np.float64), c_whole(length, c_int64))
        return result

    def contact_integrator_get_conformal(self, integrator: IntegratorPointer, log_factor: c_double,
            sign: c_int32) -> int:
        result: int = self.find("contact_integrator_get_conformal", c_int32)(integrator, byref(log_factor), byref(sign))
        return result

    def contact_integrator_get_poles(self, integrator: IntegratorPointer, poles: c_int64) -> int:
        result: int = self.find("contact_integrator_get_poles", c_int32)(integrator, byref(poles))
        return result

    def contact_integrator_evaluate(self, integrator: IntegratorPointer, formulas: str | None,
            values: NDArray[np.float64], length: int) -> int:
        result: int = self.find("contact_integrator_evaluate", c_int32)(integrator, c_string(formulas), c_array(values,
            np.float64), c_whole(length, c_int64))
        return result

    def contact_integrator_add_event(self, integrator: IntegratorPointer, formula: str | None,
            options: str | None) -> int:
        result: int = self.find("contact_integrator_add_event", c_int32)(integrator, c_string(formula),
            c_string(options))
        return result

    def contact_integrator_clear_events(self, integrator: IntegratorPointer) -> int:
        result: int = self.find("contact_integrator_clear_events", c_int32)(integrator)
        return result

    def contact_integrator_take_zeros(self, integrator: IntegratorPointer, event: NDArray[np.int64],
            t: NDArray[np.float64], count: int, z: NDArray[np.float64], length: int) -> int:
        result: int = self.find("contact_integrator_take_zeros", c_int32)(integrator, c_array(event, np.int64),
            c_array(t, np.float64), c_whole(count, c_int64), c_array(z, np.float64), c_whole(length, c_int64))
        return result

    def contact_integrator_track(self, integrator: IntegratorPointer, kind: str | None, options: str | None) -> int:
        result: int = self.find("contact_integrator_track", c_int32)(integrator, c_string(kind), c_string(options))
        return result

    def contact_integrator_get_jacobian(self, integrator: IntegratorPointer, jacobian: NDArray[np.float64],
            length: int) -> int:
        result: int = self.find("contact_integrator_get_jacobian", c_int32)(integrator, c_array(jacobian, np.float64),
            c_whole(length, c_int64))
        return result

    def contact_integrator_get_lyapunov(self, integrator: IntegratorPointer, exponents: NDArray[np.float64],
            length: int) -> int:
        result: int = self.find("contact_integrator_get_lyapunov", c_int32)(integrator, c_array(exponents, np.float64),
            c_whole(length, c_int64))
        return result

    def contact_integrator_get_defect(self, integrator: IntegratorPointer, h: float, defect: c_double) -> int:
        result: int = self.find("contact_integrator_get_defect", c_int32)(integrator, c_double(h), byref(defect))
        return result

    def contact_integrator_get_size(self, integrator: IntegratorPointer, name: str | None, size: c_int64) -> int:
        result: int = self.find("contact_integrator_get_size", c_int32)(integrator, c_string(name), byref(size))
        return result

    def contact_integrator_get_names(self, integrator: IntegratorPointer, kind: str | None, text: Array[c_char] | None,
            capacity: int, needed: c_int64) -> int:
        result: int = self.find("contact_integrator_get_names", c_int32)(integrator, c_string(kind), text,
            c_whole(capacity, c_int64), byref(needed))
        return result

    def contact_integrator_describe(self, integrator: IntegratorPointer, text: Array[c_char] | None, capacity: int,
            needed: c_int64) -> int:
        result: int = self.find("contact_integrator_describe", c_int32)(integrator, text, c_whole(capacity, c_int64),
            byref(needed))
        return result

    def contact_integrator_get_equations(self, integrator: IntegratorPointer, text: Array[c_char] | None, capacity: int,
            needed: c_int64) -> int:
        result: int = self.find("contact_integrator_get_equations", c_int32)(integrator, text, c_whole(capacity,
            c_int64), byref(needed))
        return result

    def contact_integrator_get_modified_hamiltonian(self, integrator: IntegratorPointer, options: str | None,
            text: Array[c_char] | None, capacity: int, needed: c_int64) -> int:
        result: int = self.find("contact_integrator_get_modified_hamiltonian", c_int32)(integrator, c_string(options),
            text, c_whole(capacity, c_int64), byref(needed))
        return result

    def contact_integrator_save(self, integrator: IntegratorPointer, path: str | None) -> int:
        result: int = self.find("contact_integrator_save", c_int32)(integrator, c_string(path))
        return result

    def contact_integrator_load(self, path: str | None, callbacks: HamiltonianPointer, options: str | None,
            out: IntegratorPointer) -> int:
        result: int = self.find("contact_integrator_load", c_int32)(c_string(path), callbacks, c_string(options),
            byref(out))
        return result

    def contact_integrator_save_to_memory(self, integrator: IntegratorPointer,
            bytes: c_void_p | Array[c_char] | bytes | None, capacity: int, needed: c_int64) -> int:
        result: int = self.find("contact_integrator_save_to_memory", c_int32)(integrator, bytes, c_whole(capacity,
            c_int64), byref(needed))
        return result

    def contact_integrator_load_from_memory(self, bytes: c_void_p | Array[c_char] | bytes | None, size: int,
            callbacks: HamiltonianPointer, options: str | None, out: IntegratorPointer) -> int:
        result: int = self.find("contact_integrator_load_from_memory", c_int32)(bytes, c_whole(size, c_int64),
            callbacks, c_string(options), byref(out))
        return result

    def contact_integrator_free(self, integrator: IntegratorPointer) -> None:
        self.find("contact_integrator_free", None)(integrator)

    def contact_ensemble_create(self, integrator: IntegratorPointer, count: int, options: str | None,
            out: EnsemblePointer) -> int:
        result: int = self.find("contact_ensemble_create", c_int32)(integrator, c_whole(count, c_int64),
            c_string(options), byref(out))
        return result

    def contact_ensemble_set_states(self, ensemble: EnsemblePointer, t: float, z: NDArray[np.float64],
            length: int) -> int:
        result: int = self.find("contact_ensemble_set_states", c_int32)(ensemble, c_double(t), c_array(z, np.float64),
            c_whole(length, c_int64))
        return result

    def contact_ensemble_set_starts(self, ensemble: EnsemblePointer, t: float, names: str | None,
            values: NDArray[np.float64], length: int) -> int:
        result: int = self.find("contact_ensemble_set_starts", c_int32)(ensemble, c_double(t), c_string(names),
            c_array(values, np.float64), c_whole(length, c_int64))
        return result

    def contact_ensemble_set_parameter(self, ensemble: EnsemblePointer, name: str | None, values: NDArray[np.float64],
            length: int) -> int:
        result: int = self.find("contact_ensemble_set_parameter", c_int32)(ensemble, c_string(name), c_array(values,
            np.float64), c_whole(length, c_int64))
        return result

    def contact_ensemble_set_parameter_array(self, ensemble: EnsemblePointer, name: str | None,
            values: NDArray[np.float64], length: int) -> int:
        result: int = self.find("contact_ensemble_set_parameter_array", c_int32)(ensemble, c_string(name),
            c_array(values, np.float64), c_whole(length, c_int64))
        return result

    def contact_ensemble_step(self, ensemble: EnsemblePointer, h: float, steps: int) -> int:
        result: int = self.find("contact_ensemble_step", c_int32)(ensemble, c_double(h), c_whole(steps, c_int64))
        return result

    def contact_ensemble_advance(self, ensemble: EnsemblePointer, t_end: float, h: float) -> int:
        result: int = self.find("contact_ensemble_advance", c_int32)(ensemble, c_double(t_end), c_double(h))
        return result

    def contact_ensemble_sample(self, ensemble: EnsemblePointer, t_end: float, h: float, times: NDArray[np.float64],
            count: int, formulas: str | None, values: NDArray[np.float64], length: int) -> int:
        result: int = self.find("contact_ensemble_sample", c_int32)(ensemble, c_double(t_end), c_double(h),
            c_array(times, np.float64), c_whole(count, c_int64), c_string(formulas), c_array(values, np.float64),
            c_whole(length, c_int64))
        return result

    def contact_ensemble_set_progress(self, ensemble: EnsemblePointer, progress: Any,
            user: c_void_p | Array[c_char] | bytes | None, options: str | None) -> int:
        result: int = self.find("contact_ensemble_set_progress", c_int32)(ensemble, c_routine(progress, Progress), user,
            c_string(options))
        return result

    def contact_ensemble_evaluate(self, ensemble: EnsemblePointer, formulas: str | None, values: NDArray[np.float64],
            length: int) -> int:
        result: int = self.find("contact_ensemble_evaluate", c_int32)(ensemble, c_string(formulas), c_array(values,
            np.float64), c_whole(length, c_int64))
        return result

    def contact_ensemble_get_states(self, ensemble: EnsemblePointer, t: NDArray[np.float64], z: NDArray[np.float64],
            length: int) -> int:
        result: int = self.find("contact_ensemble_get_states", c_int32)(ensemble, c_array(t, np.float64), c_array(z,
            np.float64), c_whole(length, c_int64))
        return result

    def contact_ensemble_get_status(self, ensemble: EnsemblePointer, status: NDArray[np.int32], length: int) -> int:
        result: int = self.find("contact_ensemble_get_status", c_int32)(ensemble, c_array(status, np.int32),
            c_whole(length, c_int64))
        return result

    def contact_ensemble_get_times(self, ensemble: EnsemblePointer, t: NDArray[np.float64], length: int) -> int:
        result: int = self.find("contact_ensemble_get_times", c_int32)(ensemble, c_array(t, np.float64), c_whole(length,
            c_int64))
        return result

    def contact_ensemble_get_conformal(self, ensemble: EnsemblePointer, log_factor: NDArray[np.float64],
            sign: NDArray[np.int32], length: int) -> int:
        result: int = self.find("contact_ensemble_get_conformal", c_int32)(ensemble, c_array(log_factor, np.float64),
            c_array(sign, np.int32), c_whole(length, c_int64))
        return result

    def contact_ensemble_get_poles(self, ensemble: EnsemblePointer, poles: NDArray[np.int64], length: int) -> int:
        result: int = self.find("contact_ensemble_get_poles", c_int32)(ensemble, c_array(poles, np.int64),
            c_whole(length, c_int64))
        return result

    def contact_ensemble_take_zeros(self, ensemble: EnsemblePointer, member: NDArray[np.int64],
            event: NDArray[np.int64], t: NDArray[np.float64], count: int, z: NDArray[np.float64], length: int) -> int:
        result: int = self.find("contact_ensemble_take_zeros", c_int32)(ensemble, c_array(member, np.int64),
            c_array(event, np.int64), c_array(t, np.float64), c_whole(count, c_int64), c_array(z, np.float64),
            c_whole(length, c_int64))
        return result

    def contact_ensemble_get_jacobians(self, ensemble: EnsemblePointer, jacobians: NDArray[np.float64],
            length: int) -> int:
        result: int = self.find("contact_ensemble_get_jacobians", c_int32)(ensemble, c_array(jacobians, np.float64),
            c_whole(length, c_int64))
        return result

    def contact_ensemble_get_lyapunov(self, ensemble: EnsemblePointer, exponents: NDArray[np.float64],
            length: int) -> int:
        result: int = self.find("contact_ensemble_get_lyapunov", c_int32)(ensemble, c_array(exponents, np.float64),
            c_whole(length, c_int64))
        return result

    def contact_ensemble_get_size(self, ensemble: EnsemblePointer, name: str | None, size: c_int64) -> int:
        result: int = self.find("contact_ensemble_get_size", c_int32)(ensemble, c_string(name), byref(size))
        return result

    def contact_ensemble_describe(self, ensemble: EnsemblePointer, text: Array[c_char] | None, capacity: int,
            needed: c_int64) -> int:
        result: int = self.find("contact_ensemble_describe", c_int32)(ensemble, text, c_whole(capacity, c_int64),
            byref(needed))
        return result

    def contact_ensemble_save(self, ensemble: EnsemblePointer, path: str | None) -> int:
        result: int = self.find("contact_ensemble_save", c_int32)(ensemble, c_string(path))
        return result

    def contact_ensemble_load(self, path: str | None, callbacks: HamiltonianPointer, options: str | None,
            out: EnsemblePointer) -> int:
        result: int = self.find("contact_ensemble_load", c_int32)(c_string(path), callbacks, c_string(options),
            byref(out))
        return result

    def contact_ensemble_save_to_memory(self, ensemble: EnsemblePointer, bytes: c_void_p | Array[c_char] | bytes | None,
            capacity: int, needed: c_int64) -> int:
        result: int = self.find("contact_ensemble_save_to_memory", c_int32)(ensemble, bytes, c_whole(capacity, c_int64),
            byref(needed))
        return result

    def contact_ensemble_load_from_memory(self, bytes: c_void_p | Array[c_char] | bytes | None, size: int,
            callbacks: HamiltonianPointer, options: str | None, out: EnsemblePointer) -> int:
        result: int = self.find("contact_ensemble_load_from_memory", c_int32)(bytes, c_whole(size, c_int64), callbacks,
            c_string(options), byref(out))
        return result

    def contact_ensemble_free(self, ensemble: EnsemblePointer) -> None:
        self.find("contact_ensemble_free", None)(ensemble)

    def contact_formula_derive(self, n: int, operation: str | None, formulas: str | None, options: str | None,
            text: Array[c_char] | None, capacity: int, needed: c_int64) -> int:
        result: int = self.find("contact_formula_derive", c_int32)(c_whole(n, c_int64), c_string(operation),
            c_string(formulas), c_string(options), text, c_whole(capacity, c_int64), byref(needed))
        return result

    def contact_formula_classify(self, n: int, formula: str | None, strict: c_int32, degree: c_int64) -> int:
        result: int = self.find("contact_formula_classify", c_int32)(c_whole(n, c_int64), c_string(formula),
            byref(strict), byref(degree))
        return result

    def contact_map_create(self, n: int, out: MapPointer) -> int:
        result: int = self.find("contact_map_create", c_int32)(c_whole(n, c_int64), byref(out))
        return result

    def contact_map_add_formula(self, map: MapPointer, kind: str | None, formulas: str | None,
            options: str | None) -> int:
        result: int = self.find("contact_map_add_formula", c_int32)(map, c_string(kind), c_string(formulas),
            c_string(options))
        return result

    def contact_map_add_map(self, map: MapPointer, next: MapPointer) -> int:
        result: int = self.find("contact_map_add_map", c_int32)(map, next)
        return result

    def contact_map_set_parameter(self, map: MapPointer, name: str | None, value: float) -> int:
        result: int = self.find("contact_map_set_parameter", c_int32)(map, c_string(name), c_double(value))
        return result

    def contact_map_apply(self, map: MapPointer, z: NDArray[np.float64], length: int, log_factor: c_double,
            sign: c_int32) -> int:
        result: int = self.find("contact_map_apply", c_int32)(map, c_array(z, np.float64), c_whole(length, c_int64),
            byref(log_factor), byref(sign))
        return result

    def contact_map_free(self, map: MapPointer) -> None:
        self.find("contact_map_free", None)(map)
