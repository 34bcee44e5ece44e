// Written by scripts/generate from contact_mpi.h. Do not edit it.
#pragma once

// What contact_mpi_abi_version returns.
#define CONTACT_MPI_ABI_VERSION 1
