"""One MPI rank of the section "ranks". Arguments: LIBRARY MPI_LIBRARY NATIVE WORKLOAD MEMBERS STEPS ROUNDS."""

import ctypes
import sys
from ctypes import c_double, c_int64, c_void_p
from pathlib import Path

from libcontact import Library, Problem, make_stepper
from workloads import ALL


def main() -> None:
    path, mpi_path, native = map(Path, sys.argv[1:4])
    workload = next(workload for workload in ALL if workload.name == sys.argv[4])
    members, steps, rounds = map(int, sys.argv[5:])

    ctypes.CDLL(str(path), ctypes.RTLD_GLOBAL)  # native/ranks.cpp calls it by name
    integrator = make_stepper(Library(path, native), Problem(workload.n, workload.formula))
    ctypes.CDLL(str(mpi_path), ctypes.RTLD_GLOBAL)
    starts = workload.starts("ensemble", members)
    bench_ranks = ctypes.CDLL(str(native.with_name("libranks.so"))).bench_ranks
    bench_ranks.argtypes = [c_void_p, c_int64, c_void_p, c_int64, c_double, c_int64, c_int64]
    bench_ranks(integrator.run.pointer, members, starts.ctypes.data, starts.size, workload.t_end / steps, steps, rounds)


if __name__ == "__main__":
    main()
