/* Stands in for the header of MPI, which need not be installed. Only the name of the type matters. */
typedef int MPI_Comm;
