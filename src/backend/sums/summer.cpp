#include "backend/sums/summer.hpp"

namespace contact {

StagedSums::StagedSums(const Sums& sums) : arrays_(&sums.arrays), graph_(sums.graph->dimension()) {
  for (const Sum& sum : sums.all) {
    std::vector<Pass>& passes = passes_.emplace_back();
    for (const Nest& nest : sum.nests) {
      Pass& pass = passes.emplace_back(pass_over(nest, 0, graph_));
      pass.totals.add(0, in_operands({nest.body}, nest, sums, graph_).front());
      bodies_.add(pass);
    }
  }
}

Summer::Summer(const StagedSums& staged) : arrays_(std::make_unique<ArrayValues>(*staged.arrays_)) {
  for (const std::vector<Pass>& passes : staged.passes_) {
    std::vector<PassRunner>& runners = runners_.emplace_back();
    runners.reserve(passes.size());
    for (const Pass& pass : passes) runners.emplace_back(pass, staged.bodies_, *arrays_);
  }
}

void Summer::load(const ParameterValues& parameters, std::size_t member) {
  arrays_->load(parameters, member);
  for (std::vector<PassRunner>& runners : runners_) {
    for (PassRunner& runner : runners) runner.load(parameters, member);
  }
}

double Summer::value(std::size_t sum, const double* state, double t) {
  double whole = 0;
  for (PassRunner& runner : runners_[sum]) {
    double total = 0;
    runner.run(state, &total, {t, 0});
    whole += total;
  }
  return whole;
}

}  // namespace contact
