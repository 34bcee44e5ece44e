// The members lie in blocks, each an ensemble of libcontact. Creating makes one for each rank that gets members. Blocks
// are never cut or joined, so after a load on another number of ranks, a rank may have several or none. Rank 0 always
// has the first.
#pragma once

#include <cmath>
#include <functional>
#include <memory>

#include "progress.hpp"

namespace contact::mpi {

struct Block {
  struct Free {
    void operator()(contact_ensemble* handle) const { contact_ensemble_free(handle); }
  };

  std::int64_t size(const char* name) const {
    std::int64_t value = 0;
    check(contact_ensemble_get_size(ensemble.get(), name, &value));
    return value;
  }

  std::unique_ptr<contact_ensemble, Free> ensemble;
  std::int64_t offset = 0;  // of its first member, within the rank's share
  std::int64_t count = 0;
};

// Those of contact_ensemble_get_size that all the blocks share.
struct Sizes {
  std::int64_t n = 0;
  std::int64_t logged = 0;
  std::int64_t columns = 0;
  std::int64_t exponents = 0;
};

}  // namespace contact::mpi

struct contact_mpi_ensemble {
  std::int64_t members() const { return static_cast<std::int64_t>(starts.back()); }
  std::int64_t first() const { return static_cast<std::int64_t>(starts[static_cast<std::size_t>(ranks.rank())]); }
  std::int64_t share() const { return blocks.empty() ? 0 : blocks.back().offset + blocks.back().count; }

  std::int64_t zeros() const {
    std::int64_t count = 0;
    for (const contact::mpi::Block& block : blocks) count += block.size("zeros");
    return count;
  }

  // Call this before the blocks take steps toward this time.
  void begin_steps(double toward) {
    goal = toward;
    if (progress) progress->begin(toward);
  }

  contact::mpi::Ranks ranks;
  std::vector<contact::mpi::Block> blocks;  // this rank's
  std::int64_t all_blocks = 0;
  std::vector<std::uint64_t> starts;  // the first member of each rank, and then the number of all
  contact::mpi::Sizes sizes;
  std::unique_ptr<contact::mpi::SharedProgress> progress;  // null unless some rank has a callback
  std::string progress_options;
  double goal = HUGE_VAL;  // of the last call that took steps; the block farthest from it is the hindmost
};

namespace contact::mpi {

// Makes the block of this index with these options, as contact_ensemble_create does.
using MakeBlock = std::function<contact_status(std::int64_t index, const char* options, contact_ensemble** out)>;

// Deals out `count` blocks. Wrap a lambda in std::ref, so that no rank can fail in allocating for `make`.
contact_mpi_ensemble* assemble(Ranks& ranks, std::int64_t count, const char* options, const MakeBlock& make);

}  // namespace contact::mpi
