#include "backend/phases/doubling_kernel.hpp"

#include <array>
#include <cstring>
#include <numeric>
#include <utility>

#include "backend/phases/phased_pilot.hpp"

namespace contact {
namespace {

class DoublingPilot : public PhasedPilot {
 public:
  DoublingPilot(const DoublingProgram& source, const PhasedProgram& control, const RoutineCode& code,
                const Kernel& step)
      : PhasedPilot(source.control, control, code, step.lanes()),
        engine_(step.start()),
        lanes_(step.lanes()),
        slots_(step.kept() * lanes_),
        completed_(lanes_),
        block_(engine_->block()),
        members_(lanes_),
        whole_(control.offsets_of(source.whole)),
        middle_(control.offsets_of(source.middle)),
        end_(control.offsets_of(source.end)) {
    const std::size_t parameters = source.control.parameters.size();
    parameters_ = {std::vector<double>(parameters), std::vector(parameters, std::vector<double>(lanes_))};
    std::iota(members_.begin(), members_.end(), 0);
    block_.state = slots_.data();
    block_.completed = completed_.data();
    block_.steps = 1;
    engine_->set_step(1, parameters_, true);
    const double start = 0;
    if (engine_->timed_entries() > 0) engine_->set_times(1, &start, 1);
  }

  void set_parameters(std::size_t lane, const std::vector<double>& values) override {
    PhasedPilot::set_parameters(lane, values);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (std::exchange(parameters_.each[i][lane], values[i]) != values[i]) is_prepared_ = false;
    }
  }

  // The copies are much quicker if the compiler knows their length.
  bool attempt() override {
    if (!std::exchange(is_prepared_, true)) engine_->set_members(1, parameters_, members_.data());
    switch (runners().front().lanes()) {
      case 1: return attempt_with<1>();
      case 2: return attempt_with<2>();
      case 4: return attempt_with<4>();
      default: return attempt_with<8>();
    }
  }

 private:
  // kTogether is the number of lanes of each runner.
  template <std::size_t kTogether>
  bool attempt_with() {
    bool has_halted = false;
    for (PhaseRunner& runner : runners()) runner.run(Job::aim);
    take_part<kTogether>(0, 1, whole_);
    take_part<kTogether>(0, 0.5, middle_);
    take_part<kTogether>(0.5, 0.5, end_);
    for (PhaseRunner& runner : runners()) {
      runner.run(Job::judge);
      if (runner.is_any_positive(Port::pending)) {
        runner.run(Job::take_care);
        runner.run(Job::judge);
      }
      has_halted = has_halted || runner.is_any_positive(Port::halt);
    }
    return has_halted;
  }

  // Takes the part of the attempt that begins at the share `from` and has the share `length`. The control gets the kept
  // slots in `results`, and then whether the step has succeeded.
  template <std::size_t kTogether>
  void take_part(double from, double length, const std::vector<std::size_t>& results) {
    const auto copy = [](const double* source, double* to) { std::memcpy(to, source, kTogether * sizeof(double)); };
    const std::size_t count = kept().size();
    double* slots = slots_.data();
    for (PhaseRunner& runner : runners()) {
      for (std::size_t i = 0; i < count && from == 0; ++i) copy(runner.at(kept()[i]), slots + i * lanes_);
      std::array<double, kTogether> size{};
      std::array<double, kTogether> time{};
      for (std::size_t lane = 0; lane < kTogether; ++lane) {
        size[lane] = length * runner.row_of(Port::h)[lane];
        time[lane] = runner.row_of(Port::t)[lane] + from * runner.row_of(Port::h)[lane];
      }
      copy(size.data(), slots + count * lanes_);
      copy(time.data(), slots + (count + 1) * lanes_);
      slots += kTogether;
    }
    engine_->run(block_, lanes_);
    std::size_t first = 0;
    for (PhaseRunner& runner : runners()) {
      for (std::size_t i = 0; i < count; ++i) copy(&slots_[i * lanes_ + first], runner.at(results[i]));
      copy(&completed_[first], runner.at(results[count]));
      first += kTogether;
    }
  }

  std::unique_ptr<Engine> engine_;
  std::size_t lanes_;
  AlignedDoubles slots_;
  AlignedDoubles completed_;
  Block block_;
  ParameterValues parameters_;        // with a value for each lane
  std::vector<std::size_t> members_;  // each lane is its own member
  bool is_prepared_ = false;

  // Where these variables are in the memory of a runner.
  std::vector<std::size_t> whole_;
  std::vector<std::size_t> middle_;
  std::vector<std::size_t> end_;
};

Layout layout_for(const DoublingProgram& program, bool of_ensemble) {
  return {std::vector<bool>(program.control.parameters.size(), true), host_isa(),
          of_ensemble ? width_of(host_isa()) : 1};
}

}  // namespace

// The control is a small part of the work, so one vector at a time is enough. With one trajectory, it runs on a vector
// of which only the first lane counts.
DoublingKernel::DoublingKernel(std::shared_ptr<const DoublingProgram> program, Backend backend, bool of_ensemble)
    : program_(std::move(program)),
      step_(program_->step, backend, layout_for(*program_, of_ensemble)),
      control_(program_->control, of_ensemble, width_of(host_isa())),
      code_(control_, {{Job::aim, Job::judge}}, backend, host_isa()) {}

std::unique_ptr<Pilot> DoublingKernel::start_pilot() const {
  return std::make_unique<DoublingPilot>(*program_, control_, code_, step_);
}

}  // namespace contact
