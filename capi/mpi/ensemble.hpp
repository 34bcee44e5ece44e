// The members lie in blocks, each an ensemble of libcontact. Creating makes one for each rank that gets members. Blocks
// are never cut or joined, so after a load on another number of ranks, a rank may have several or none. Rank 0 always
// has the first.
#pragma once

#include <functional>
#include <memory>

#include "ranks.hpp"

namespace contact::mpi {

struct Block {
  struct Free {
    void operator()(contact_ensemble* handle) const { contact_ensemble_free(handle); }
  };

  std::unique_ptr<contact_ensemble, Free> ensemble;
  std::int64_t offset = 0;  // of its first member, within the rank's share
  std::int64_t count = 0;
};

}  // namespace contact::mpi

struct contact_mpi_ensemble {
  std::int64_t members() const { return static_cast<std::int64_t>(starts.back()); }
  std::int64_t first() const { return static_cast<std::int64_t>(starts[static_cast<std::size_t>(ranks.rank())]); }
  std::int64_t share() const { return blocks.empty() ? 0 : blocks.back().offset + blocks.back().count; }

  contact::mpi::Ranks ranks;
  std::vector<contact::mpi::Block> blocks;  // this rank's
  std::int64_t all_blocks = 0;
  std::vector<std::uint64_t> starts;  // the first member of each rank, and then the number of all
  std::int64_t n = 0;
};

namespace contact::mpi {

// Makes the block of this index with these options, as contact_ensemble_create does.
using MakeBlock = std::function<contact_status(std::int64_t index, const char* options, contact_ensemble** out)>;

// Deals out `count` blocks. Wrap a lambda in std::ref, so that no rank can fail in allocating for `make`.
contact_mpi_ensemble* assemble(Ranks& ranks, std::int64_t count, const char* options, const MakeBlock& make);

}  // namespace contact::mpi
