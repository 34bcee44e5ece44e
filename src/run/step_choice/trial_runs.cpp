#include "run/step_choice/trial_runs.hpp"

#include <algorithm>
#include <cmath>

namespace contact {

Trials::Trials(const std::shared_ptr<const Method>& method, const Task& task, const Reference& reference, Meter& meter)
    : plan_(method->plan()),
      task_(task),
      reference_(reference),
      meter_(meter),
      order_(method->order()),
      stepper_(method->scalar_kernel()),
      side_(method, task.parameters) {}

double Trials::step_size(std::size_t steps) const {
  const auto count = static_cast<double>(steps);
  return reference_.has_stopped ? reference_.marks.back().elapsed / (count - 0.01) : task_.span() / count;
}

template <class Visit>
bool Trials::run(const std::vector<double>& start, double t, double h, Visit visit) {
  std::copy(start.begin(), start.end(), stepper_.state());
  Clock elapsed = Clock(0).for_steps(h, 0);
  for (std::size_t mark = 0; mark < reference_.marks.size(); ++mark) {
    const Leg leg = elapsed.leg_to(reference_.marks[mark].elapsed);
    for (std::size_t left = leg.whole; left > 0;) {
      const double fraction = elapsed.now() / reference_.marks.back().elapsed;
      const std::size_t steps = meter_.allow(std::min(left, stepper_.max_steps()), t + elapsed.now(), fraction);
      stepper_.prepare(h, task_.parameters, steps, [&](std::size_t k) { return t + elapsed.after(k); });
      stepper_.run();
      elapsed.advance(stepper_.completed(0));
      left -= steps;
      if (stepper_.completed(0) == steps) continue;
      if (!is_refusal(stepper_.fault(0).status)) return false;
      throw_failure(plan_, stepper_, task_.parameters, t + elapsed.now(), h);
    }
    const double* record = stepper_.state();
    if (leg.last != 0) record = side_.attempt(record, t + elapsed.now(), leg.last);
    if (record == nullptr && side_.was_refused()) side_.fail();
    if (record == nullptr) return false;
    if (!visit(mark, record)) break;
  }
  return true;
}

Trial Trials::error_of(std::size_t steps, double hopeless) {
  const std::vector<Mark>& marks = reference_.marks;
  std::vector<double> differences(reference_.measure.count());
  Trial trial;
  reached_.clear();
  const bool has_ended =
      run(task_.record, task_.clock.now(), step_size(steps), [&](std::size_t i, const double* record) {
        reached_.emplace_back(record, record + plan_.record_size());
        reference_.measure.widen(differences, record, marks[i].record.data(), i + 1 == marks.size());
        trial = {reference_.measure.error_of(differences), marks[i].elapsed, i + 1 == marks.size()};
        return trial.error <= hopeless;
      });
  if (!has_ended) trial = {std::numeric_limits<double>::infinity(), trial.elapsed, false};
  return trial;
}

double Trials::noise_of(std::size_t steps) {
  std::vector<double> start = task_.record;
  for (std::size_t i = 0; i < plan_.state_size(); i += 2) start[i] = std::nextafter(start[i], 0);
  std::vector<double> differences(reference_.measure.count());
  const double t = task_.clock.now();
  const auto compare = [&](std::size_t i, const double* record) {
    reference_.measure.widen(differences, record, reached_[i].data(), i + 1 == reference_.marks.size());
    return i + 1 < reached_.size();
  };
  if (!reached_.empty()) run(start, std::nextafter(t, 0), std::nextafter(step_size(steps), 0), compare);
  return reference_.measure.error_of(differences);
}

}  // namespace contact
