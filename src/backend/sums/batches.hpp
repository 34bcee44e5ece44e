// Arranges the runs of a sum for a compiled loop, which needs the values of each moving element side by side.
//
// Take sum(i=1:100, sum(j=i+1:100, f(x[3*i], x[3*j]))). All of its runs find x[3*j] among x[6], x[9], ..., x[300].
// Those 99 places are the strip of that element. They are copied into one short array, where each run starts further
// along than the last. So 99 copies serve 4950 terms. The runs that share their strips form a batch.
//
// A sum whose runs share little, such as a chain, is cut into many batches, so that the copies stay in the cache.
// Two parts of one run are never in the same batch.
#pragma once

#include <cstddef>
#include <vector>

#include "symbolic/sums.hpp"

namespace contact {

// The places first, first + stride, and so on, where the stride is that of the element.
struct Strip {
  std::ptrdiff_t first;
  std::ptrdiff_t count;
};

class Batches {
 public:
  explicit Batches(const Runs& runs);

  std::size_t size() const { return ends_.size(); }

  // The strip of each element. That of a fixed element is empty.
  const Strip* strips(std::size_t batch) const { return strips_.data() + batch * elements_; }
  std::size_t longest_strip() const { return longest_strip_; }

  // The table of a batch's runs. A row has the length of a run, and then the start of each element. A moving element
  // counts its start along its strip, and a fixed one keeps the start that it has in `Runs`.
  const std::ptrdiff_t* begin(std::size_t batch) const { return batch == 0 ? table_.data() : end(batch - 1); }
  const std::ptrdiff_t* end(std::size_t batch) const { return table_.data() + ends_[batch]; }

 private:
  void close(const std::vector<Element>& elements, const std::vector<Strip>& strips);

  std::size_t elements_;
  std::vector<std::ptrdiff_t> table_;
  std::vector<std::size_t> ends_;  // of each batch in the table
  std::vector<Strip> strips_;      // [batch][element]
  std::size_t longest_strip_ = 0;
};

}  // namespace contact
