// Calls the blocks of a rank, and brings the values of their members to the ranks that are to get them.
#pragma once

#include <algorithm>
#include <limits>

#include "ensemble.hpp"

namespace contact::mpi {

inline std::int64_t product(std::int64_t a, std::int64_t b) {
  constexpr std::int64_t kMost = std::numeric_limits<std::int64_t>::max() / 8;
  if (b > 0 && a > kMost / b) throw Failure(CONTACT_ERROR_ARGUMENT, "no array has ", a, " times ", b, " elements");
  return a * b;
}

// The Fortran module gives a negative length for an array whose shape is wrong, so that all ranks learn of it.
inline void check_array(const void* array, std::int64_t length, const char* name, std::int64_t each,
                        std::int64_t members) {
  if (length != product(each, members)) {
    const Message found = length < 0 ? Message::of("it has another shape") : Message::of("its length is ", length);
    throw Failure(CONTACT_ERROR_ARGUMENT, "\"", name, "\" must hold ", each, " values for each of ", members,
                  " members, but ", found.c_str());
  }
  if (length > 0) required(array, name);
}

inline std::int64_t width_of(const contact_mpi_ensemble& self, const char* formulas) {
  if (formulas == nullptr) return 2 * self.sizes.n + 1;
  const std::string_view text = formulas;
  return std::count(text.begin(), text.end(), ';') + 1;
}

// Calls every block, also after one has failed, so that all stay at the same time.
template <class Call>
void on_blocks(const contact_mpi_ensemble& self, const char* name, Call call) {
  self.ranks.together(name, [&](Digest&) {
    std::optional<Failure> gravest;
    for (const Block& block : self.blocks) {
      if (self.progress) self.progress->enter(block.offset, block.count, self.share());
      const contact_status status = call(block);
      if (status == CONTACT_ERROR_MEMBERS_FAILED) {
        if (gravest) continue;
        const std::int64_t first = self.first() + block.offset;
        gravest.emplace(status, "among members ", first, " to ", first + block.count - 1,
                        ", numbered anew: ", contact_last_error());
      } else if (status != CONTACT_OK && (!gravest || gravest->status == CONTACT_ERROR_MEMBERS_FAILED)) {
        gravest.emplace(status, contact_last_error());
      }
    }
    if (self.progress) self.progress->finish();
    if (gravest) throw Failure(*gravest);
  });
}

// Takes `rows` rows, each with `width` values for every member, from the blocks to the caller's array.
template <class Value>
class Reading {
 public:
  // Checks and allocates, so it belongs inside Ranks::together.
  Reading(const contact_mpi_ensemble& self, int root, std::int64_t width, std::int64_t rows, Value* values,
          std::int64_t length, const char* name)
      : self_(&self), width_(width), rows_(rows) {
    if (root < CONTACT_MPI_SHARE || root >= self.ranks.size()) {
      throw Failure(CONTACT_ERROR_ARGUMENT, "the root is ", root,
                    ", but it must be CONTACT_MPI_ALL, CONTACT_MPI_SHARE, ", "or a rank below ", self.ranks.size());
    }
    const std::int64_t each = product(width, rows);
    if (root < 0 || root == self.ranks.rank()) {
      check_array(values, length, name, each, root == CONTACT_MPI_SHARE ? self.share() : self.members());
      values_ = values;
    }
    const auto size = static_cast<std::size_t>(product(each, self.share()));
    if (root != CONTACT_MPI_SHARE) {
      gather_.emplace(self.ranks, self.starts, static_cast<std::size_t>(width) * sizeof(Value), root);
      share_.resize(size);
    }
    if (rows > 1 && self.blocks.size() > 1) block_.resize(size);
  }

  // read(ensemble, values, length) is a function of contact.h.
  template <class Read>
  void run(const char* name, Read read) {
    try {
      on_blocks(*self_, name, [&](const Block& block) { return take(block, read); });
    } catch (const Failure& failure) {
      if (failure.status == CONTACT_ERROR_MEMBERS_FAILED) send();
      throw;
    }
    send();
  }

 private:
  template <class Read>
  contact_status take(const Block& block, Read read) {
    const std::int64_t row = width_ * block.count;
    Value* to = (gather_ ? share_.data() : values_) + (rows_ > 0 ? width_ * block.offset : 0);
    if (block_.empty()) return read(block.ensemble.get(), to, rows_ * row);
    const contact_status status = read(block.ensemble.get(), block_.data(), rows_ * row);
    if (status != CONTACT_OK && status != CONTACT_ERROR_MEMBERS_FAILED) return status;
    for (std::int64_t i = 0; i < rows_; ++i)
      std::copy_n(block_.data() + i * row, row, to + i * width_ * self_->share());
    return status;
  }

  void send() {
    if (!gather_) return;
    for (std::int64_t i = 0; i < rows_; ++i) {
      (*gather_)(share_.data() + i * width_ * self_->share(),
                 values_ == nullptr ? nullptr : values_ + i * width_ * self_->members());
    }
  }

  const contact_mpi_ensemble* self_;
  std::int64_t width_;
  std::int64_t rows_;
  Value* values_ = nullptr;  // on a rank that gets any
  std::optional<Ranks::Gather> gather_;
  std::vector<Value> share_;  // what is sent
  std::vector<Value> block_;  // where the rows of several blocks have to be interleaved
};

}  // namespace contact::mpi
