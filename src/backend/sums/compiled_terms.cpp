// Runs the compiled loop of a pass on one batch after another (batches.hpp).
//
// A moving operand is first copied into a row, unless its places are neighbours anyway. Each moving push is collected
// in a row of its own, which is added to the memory after the batch. So the pushes on p[i] and on p[i+1] never overlap
// in the loop, where each would have to wait for the other.
#include <algorithm>

#include "backend/sums/for_host.hpp"
#include "backend/sums/rows.hpp"
#include "backend/sums/terms.hpp"
#include "backend/tape/aligned.hpp"

namespace contact {
namespace {

class CompiledTerms : public TermRunner {
 public:
  CompiledTerms(const Pass& pass, const PassBody& body, const Batches& batches)
      : pass_(&pass),
        code_(body.code),
        batches_(&batches),
        row_length_((batches.longest_strip() / kSparePlaces + 2) * kSparePlaces),
        rows_((body.operands.size() + pass.pushes.size()) * row_length_),
        operands_(body.operands.size()),
        pushes_(pass.pushes.size()),
        of_batch_(pass.totals.targets.size()),
        totals_(of_batch_.size()) {}

  void run(const PassInputs& inputs, double* to) override { run_for_host<loop>(this, &inputs, to); }

 private:
  [[gnu::always_inline]] static void loop(CompiledTerms* self, const PassInputs* inputs, double* to) {
    std::vector<double>& totals = self->totals_;
    std::fill(totals.begin(), totals.end(), 0);
    for (std::size_t batch = 0; batch < self->batches_->size(); ++batch) self->run_batch(batch, *inputs, to);
    for (std::size_t i = 0; i < totals.size(); ++i) to[self->pass_->totals.targets[i]] = inputs->factors[i] * totals[i];
  }

  [[gnu::always_inline]] void run_batch(std::size_t batch, const PassInputs& inputs, double* to) {
    const std::vector<Element>& elements = pass_->runs->elements;
    const Strip* strips = batches_->strips(batch);
    for (std::size_t i = 0; i < operands_.size(); ++i) {
      const double* array = inputs.arrays[i];
      const std::ptrdiff_t stride = elements[inputs.elements[i]].stride;
      const Strip strip = strips[inputs.elements[i]];
      if (stride == 0) {
        operands_[i] = array;
      } else if (stride == 1 && array != nullptr) {
        operands_[i] = array + strip.first;
      } else {
        gather(array, strip.first, stride, strip.count, row(i));
        operands_[i] = row(i);
      }
    }
    for (std::size_t i = 0; i < pushes_.size(); ++i) {
      pushes_[i] = row(operands_.size() + i);
      const Pass::Push& push = pass_->pushes[i];
      if (elements[push.element].stride == 0) pushes_[i] = to + push.base + push.shift;
      std::fill_n(pushes_[i], strips[push.element].count, 0.0);
    }

    const double* factors = inputs.factors.data() + totals_.size();
    const TermArguments arguments{operands_.data(), inputs.common.data(),   of_batch_.data(),    pushes_.data(),
                                  factors,          batches_->begin(batch), batches_->end(batch)};
    code_(&arguments);

    for (std::size_t i = 0; i < totals_.size(); ++i) totals_[i] += of_batch_[i];
    for (std::size_t i = 0; i < pushes_.size(); ++i) {
      const Pass::Push& push = pass_->pushes[i];
      const std::ptrdiff_t stride = elements[push.element].stride;
      const Strip strip = strips[push.element];
      if (stride != 0)
        scatter(factors[i], pushes_[i], stride, strip.count, to + push.base + (push.shift + strip.first));
    }
  }

  double* row(std::size_t i) { return rows_.data() + i * row_length_; }

  const Pass* pass_;
  TermFunction code_;
  const Batches* batches_;
  std::size_t row_length_;  // whole cache lines, with the spare places
  AlignedDoubles rows_;     // for each operand, and then for each push
  std::vector<const double*> operands_;
  std::vector<double*> pushes_;
  std::vector<double> of_batch_;  // its share of each total
  std::vector<double> totals_;
};

}  // namespace

std::unique_ptr<TermRunner> compiled_terms(const Pass& pass, const PassBody& body, const Batches& batches) {
  return std::make_unique<CompiledTerms>(pass, body, batches);
}

}  // namespace contact
