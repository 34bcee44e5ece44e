#include "backend/sums/batches.hpp"

#include <algorithm>
#include <optional>

namespace contact {
namespace {

// Several strips of this length fit into the first cache.
constexpr std::size_t kShortStrip = 256;

// So many unused places between two runs cost less to copy than a new batch does.
constexpr std::ptrdiff_t kMaxGap = 16;

// The length that no strip may pass. Strips that hold whole runs pay only if there are enough runs to share them.
std::ptrdiff_t capacity_for(const Runs& runs) {
  constexpr std::size_t kFewRuns = 8;
  if (runs.lengths.size() < kFewRuns) return kShortStrip;
  const std::size_t longest = *std::max_element(runs.lengths.begin(), runs.lengths.end());
  return static_cast<std::ptrdiff_t>(std::max(kShortStrip, longest));
}

// The shortest strip that holds both, unless they are out of step or far apart.
std::optional<Strip> merged(Strip a, Strip b, std::ptrdiff_t stride) {
  if ((b.first - a.first) % stride != 0) return std::nullopt;
  const std::ptrdiff_t offset = (b.first - a.first) / stride;
  const std::ptrdiff_t low = std::min<std::ptrdiff_t>(0, offset);
  const std::ptrdiff_t count = std::max(a.count, offset + b.count) - low;
  if (count > a.count + b.count + kMaxGap) return std::nullopt;
  return Strip{a.first + low * stride, count};
}

// Extends the strips of a batch to hold those of one more run. If that cannot be done, it changes nothing.
bool extend(std::vector<Strip>& strips, const std::vector<Strip>& more, const std::vector<Element>& elements,
            std::ptrdiff_t capacity) {
  for (std::size_t i = 0; i < strips.size(); ++i) {
    if (elements[i].stride == 0) continue;
    const std::optional<Strip> both = merged(strips[i], more[i], elements[i].stride);
    if (!both || both->count > capacity) return false;
  }
  for (std::size_t i = 0; i < strips.size(); ++i) {
    if (elements[i].stride != 0) strips[i] = merged(strips[i], more[i], elements[i].stride).value_or(Strip{});
  }
  return true;
}

}  // namespace

Batches::Batches(const Runs& runs) : elements_(runs.elements.size()) {
  const std::ptrdiff_t capacity = capacity_for(runs);
  std::vector<Strip> of_batch(elements_);
  std::vector<Strip> of_run(elements_);
  for (std::size_t run = 0; run < runs.lengths.size(); ++run) {
    const auto length = static_cast<std::ptrdiff_t>(runs.lengths[run]);
    for (std::ptrdiff_t done = 0; done < length; done += capacity) {
      const std::ptrdiff_t count = std::min(capacity, length - done);
      for (std::size_t i = 0; i < elements_; ++i) {
        const std::ptrdiff_t stride = runs.elements[i].stride;
        of_run[i] = {runs.starts[run * elements_ + i] + done * stride, stride == 0 ? 0 : count};
      }
      if (table_.empty() || done > 0 || !extend(of_batch, of_run, runs.elements, capacity)) {
        close(runs.elements, of_batch);
        of_batch = of_run;
      }
      table_.push_back(count);
      for (const Strip strip : of_run) table_.push_back(strip.first);
    }
  }
  close(runs.elements, of_batch);
}

// Makes a batch of the rows since the last one, and counts their starts along its strips.
void Batches::close(const std::vector<Element>& elements, const std::vector<Strip>& strips) {
  if (table_.empty()) return;
  for (std::size_t row = ends_.empty() ? 0 : ends_.back(); row < table_.size(); row += 1 + elements_) {
    for (std::size_t i = 0; i < elements_; ++i) {
      std::ptrdiff_t& start = table_[row + 1 + i];
      if (elements[i].stride != 0) start = (start - strips[i].first) / elements[i].stride;
    }
  }
  ends_.push_back(table_.size());
  strips_.insert(strips_.end(), strips.begin(), strips.end());
  for (const Strip strip : strips) longest_strip_ = std::max(longest_strip_, static_cast<std::size_t>(strip.count));
}

}  // namespace contact
