// Written by scripts/generate from contact_mpi.h. Do not edit it.
#pragma once

// What contact_mpi_abi_version returns.
inline constexpr int kAbiVersion = 2;
