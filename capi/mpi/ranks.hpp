// All communication. Whatever can fail on one rank alone runs inside Ranks::together, which ends in the same reduction
// whatever happens. So either every rank goes on to the next exchange, or every rank throws the same failure.
#pragma once

#include <contact/contact_mpi.h>

#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "failure.hpp"

namespace contact::mpi {

// FNV-1a, of 64 bits.
class Digest {
 public:
  void add_bytes(const void* data, std::size_t size) {
    for (const char byte : std::string_view(static_cast<const char*>(data), size)) {
      value_ = (value_ ^ static_cast<unsigned char>(byte)) * 0x100000001B3U;
    }
  }

  // Numbers, and strings that may be NULL.
  template <class... Values>
  void add(Values... values) {
    (add_one(values), ...);
  }

  std::uint64_t value() const { return value_; }

 private:
  template <class Value>
  void add_one(Value value) {
    if constexpr (std::is_arithmetic_v<Value>) {
      add_bytes(&value, sizeof value);
    } else if (value != nullptr) {
      add_bytes(value, std::string_view(value).size() + 1);
    }
  }

  std::uint64_t value_ = 0xCBF29CE484222325U;
};

// A communicator of our own.
class Communicator {
 public:
  Communicator() = default;
  Communicator(Communicator&& other) noexcept { std::swap(handle, other.handle); }
  Communicator& operator=(Communicator&& other) noexcept {
    std::swap(handle, other.handle);
    return *this;
  }
  ~Communicator();

  MPI_Comm handle = MPI_COMM_NULL;
};

MPI_Comm from_fortran(std::int64_t comm);

class Ranks {
 public:
  Ranks() = default;
  explicit Ranks(MPI_Comm comm);

  int rank() const { return rank_; }
  int size() const { return size_; }

  // Whether this is the first rank on its machine.
  bool leads_machine() const { return leads_machine_; }

  // This rank's part of the CPUs that it may run on.
  int cpus() const { return cpus_; }

  // Of `count` things in a row, the first that falls to a rank. The first ranks get one more than the last.
  std::int64_t start_of(int rank, std::int64_t count) const;

  // Runs body(same), which adds to `same` the arguments in which the ranks must not differ.
  template <class Body>
  void together(const char* call, Body body) const {
    Digest same;
    same.add(call);
    std::optional<Failure> failure;
    try {
      body(same);
    } catch (...) {
      failure = current_failure();
    }
    agree(call, same, failure);
  }

  // From rank 0.
  template <class Value>
  void broadcast(Value& value) const {
    static_assert(std::is_trivially_copyable_v<Value>);
    broadcast_bytes(&value, sizeof value, 0);
  }

  void broadcast_bytes(void* data, std::size_t size, int root) const;

  // Leaves in each element its sum over the ranks.
  void add_up(std::vector<std::uint64_t>& values) const;

  // The least of the ranks' values.
  double least(double value) const;

  // Begins to replace each value by the least over the ranks. They are ready once the request has ended.
  void begin_least(double* values, std::size_t count, MPI_Request& request) const;
  static bool has_ended(MPI_Request& request);
  static void wait_for(MPI_Request& request);

  // Joins the ranks' shares of an array on `root`, or on all ranks.
  class Gather {
   public:
    // The members of rank r are those from starts[r] to starts[r + 1], and each has `member_bytes`.
    Gather(const Ranks& ranks, const std::vector<std::uint64_t>& starts, std::size_t member_bytes, int root);

    void operator()(const void* share, void* all);

   private:
    const Ranks* ranks_;
    int root_;
    std::vector<std::size_t> starts_;  // in bytes
    std::vector<int> counts_;
    std::vector<int> offsets_;
  };

 private:
  void agree(const char* call, const Digest& same, const std::optional<Failure>& failure) const;
  void share_machine();

  Communicator comm_;
  int rank_ = 0;
  int size_ = 0;
  int cpus_ = 1;
  bool leads_machine_ = false;
};

}  // namespace contact::mpi
