# shellcheck shell=bash
# Sourced by the tests: goes to an empty folder, and starts ranks with the Open MPI of MPIEXEC.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit

# On this machine alone, through shared memory, also as root and with more ranks than cores.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_plm=isolated OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_orte_tmpdir_base=$work
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none
export OMPI_MCA_btl_vader_backing_directory=$work
export OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1
export OMPI_MCA_odls_base_sigkill_timeout=0
# Open MPI does not free all that it allocates.
export ASAN_OPTIONS=detect_leaks=0
unset OMP_NUM_THREADS OMP_PROC_BIND OMP_PLACES

# Usage: on_ranks COUNT PROGRAM [ARGUMENT ...]
on_ranks() {
  "${MPIEXEC:-mpirun}" -n "$@" </dev/null
}
