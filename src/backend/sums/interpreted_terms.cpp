// The interpreter takes 64 consecutive terms at a time, one in each lane, as a kernel takes the members of an ensemble.
// It gathers their operands into rows, runs the tape on the rows, and scatters the pushes from the rows of the results.
#include <algorithm>
#include <array>

#include "backend/sums/for_host.hpp"
#include "backend/sums/rows.hpp"
#include "backend/sums/terms.hpp"
#include "backend/tape/evaluator.hpp"

namespace contact {
namespace {

class InterpretedTerms : public TermRunner {
 public:
  InterpretedTerms(const Pass& pass, const PassBody& body)
      : pass_(&pass), evaluator_(body.tape), totals_(pass.totals.targets.size() * kMaxLanes) {}

  void run(const PassInputs& inputs, double* to) override {
    for (std::size_t i = 0; i < inputs.common.size(); ++i) {
      evaluator_.broadcast(inputs.arrays.size() + i, inputs.common[i]);
    }
    run_for_host<loop>(this, &inputs, to);
  }

 private:
  // The part of a run that lies in one block.
  struct Segment {
    const std::ptrdiff_t* starts;
    std::ptrdiff_t done;  // terms of the run before it
    std::ptrdiff_t count;
    std::size_t lane;
  };

  [[gnu::always_inline]] static void loop(InterpretedTerms* self, const PassInputs* inputs, double* to) {
    self->run_blocks(*inputs, to);
  }

  // Each lane adds up its own terms, and the lanes are added in pairs at the end.
  [[gnu::always_inline]] void run_blocks(const PassInputs& inputs, double* to) {
    const Runs& runs = *pass_->runs;
    const std::vector<std::size_t>& targets = pass_->totals.targets;
    std::fill(totals_.begin(), totals_.end(), 0);
    std::array<Segment, kMaxLanes> segments;
    std::size_t run = 0;
    std::size_t done = 0;
    while (run < runs.lengths.size()) {
      Segment* last = segments.data();
      std::size_t used = 0;
      while (used < kMaxLanes && run < runs.lengths.size()) {
        const std::size_t count = std::min(kMaxLanes - used, runs.lengths[run] - done);
        *last++ = {runs.starts.data() + run * runs.elements.size(), static_cast<std::ptrdiff_t>(done),
                   static_cast<std::ptrdiff_t>(count), used};
        used += count;
        done = done + count == runs.lengths[run] ? 0 : done + count;
        if (done == 0) ++run;
      }
      run_block(inputs, to, segments.data(), last);
      for (std::size_t i = 0; i < targets.size(); ++i) {
        scatter(1, evaluator_.output(i), 1, static_cast<std::ptrdiff_t>(used), &totals_[i * kMaxLanes]);
      }
    }
    for (std::size_t i = 0; i < targets.size(); ++i) {
      double* totals = &totals_[i * kMaxLanes];
      for (std::size_t half = kMaxLanes / 2; half > 0; half /= 2) {
        for (std::size_t lane = 0; lane < half; ++lane) totals[lane] += totals[half + lane];
      }
      to[targets[i]] = inputs.factors[i] * totals[0];
    }
  }

  [[gnu::always_inline]] void run_block(const PassInputs& inputs, double* to, const Segment* first,
                                        const Segment* last) {
    const std::vector<Element>& elements = pass_->runs->elements;
    for (const Segment* segment = first; segment != last; ++segment) {
      for (std::size_t i = 0; i < inputs.arrays.size(); ++i) {
        const std::size_t element = inputs.elements[i];
        const std::ptrdiff_t stride = elements[element].stride;
        gather(inputs.arrays[i], segment->starts[element] + segment->done * stride, stride, segment->count,
               evaluator_.input(i) + segment->lane);
      }
    }
    evaluator_.run(nullptr);
    for (const Segment* segment = first; segment != last; ++segment) {
      std::size_t output = pass_->totals.targets.size();
      for (const Pass::Push& push : pass_->pushes) {
        const std::ptrdiff_t stride = elements[push.element].stride;
        scatter(inputs.factors[output], evaluator_.output(output) + segment->lane, stride, segment->count,
                to + push.base + (push.shift + segment->starts[push.element] + segment->done * stride));
        ++output;
      }
    }
  }

  const Pass* pass_;
  LaneEvaluator evaluator_;
  AlignedDoubles totals_;  // [total][lane]
};

}  // namespace

std::unique_ptr<TermRunner> interpreted_terms(const Pass& pass, const PassBody& body) {
  return std::make_unique<InterpretedTerms>(pass, body);
}

}  // namespace contact
