# shellcheck shell=bash
# Sourced by the tests: goes to an empty folder, and starts ranks with MPIEXEC. MPICH needs none of these settings.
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
# Open MPI 5 starts its ranks through PRRTE, which has names of its own for some of those.
export PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe PRTE_MCA_hwloc_default_binding_policy=none
# Open MPI does not free all that it allocates.
export ASAN_OPTIONS=detect_leaks=0
unset OMP_NUM_THREADS OMP_PROC_BIND OMP_PLACES

# Usage: on_ranks COUNT PROGRAM [ARGUMENT ...]
on_ranks() {
  "${MPIEXEC:-mpirun}" -n "$@" </dev/null
}
