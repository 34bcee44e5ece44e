#include "backend/phases/collocation_kernel.hpp"

#include <fmt/format.h>

#include <new>

#include "backend/execute/tape_kernel.hpp"
#include "backend/phases/phased_pilot.hpp"
#include "error/error.hpp"

namespace contact {
namespace {

// Takes steps of a given size. It allocates memory the first time that it needs a rare routine.
class CollocationEngine : public Engine {
 public:
  explicit CollocationEngine(const CollocationKernel& kernel)
      : kernel_(&kernel),
        runner_(kernel.runner()),
        lanes_(runner_.lanes()),
        kept_(runner_.rows_of(kernel.program().kept)),
        parameters_(runner_.rows_of(kernel.program().parameters)),
        times_(kernel.program().reads_time ? kSteps : 0),
        faults_(lanes_),
        slots_(kept_.size()),
        of_lane_{std::vector<double>(parameters_.size()), std::vector<std::vector<double>>(parameters_.size())} {}

  Block block() override { return {nullptr, nullptr, nullptr, nullptr, times_.data(), nullptr, 0}; }
  std::size_t max_steps() const override { return kSteps; }
  std::size_t timed_entries() const override { return times_.empty() ? 0 : 1; }

  void set_step(double h, const ParameterValues& parameters, bool is_new) override {
    for (std::size_t lane = 0; lane < lanes_; ++lane) {
      runner_.set(runner_.row_of(Port::h), lane, h);
      for (std::size_t i = 0; is_new && i < parameters_.size(); ++i) {
        runner_.set(parameters_[i], lane, parameters.shared[i]);
      }
    }
    is_sized_ = false;
  }

  void set_members(double /*h*/, const ParameterValues& parameters, const std::size_t* members) override {
    for (std::size_t i = 0; i < parameters_.size(); ++i) {
      for (std::size_t lane = 0; lane < lanes_; ++lane)
        runner_.set(parameters_[i], lane, parameters.of(i, members[lane]));
    }
    is_sized_ = is_sized_ && parameters_.empty();
  }

  void set_times(double /*h*/, const double* times, std::size_t steps) override {
    std::copy_n(times, steps, times_.begin());
  }

  void run(const Block& block, std::size_t used) override {
    for (std::size_t lane = 0; lane < lanes_; ++lane) {
      for (std::size_t i = 0; i < kept_.size(); ++i) runner_.set(kept_[i], lane, block.state[i * lanes_ + lane]);
      runner_.set(runner_.row_of(Port::live), lane, lane < used ? 1 : 0);
      block.completed[lane] = static_cast<double>(block.steps);
      faults_[lane] = {};
    }
    std::int64_t step = 0;
    try {
      if (!is_sized_) runner_.run(Job::resize);
      is_sized_ = true;
      while (step < block.steps && take_step(step, block)) ++step;
    } catch (const std::bad_alloc&) {
      // The lanes that have taken this step already are no longer pending.
      for (std::size_t lane = 0; lane < lanes_; ++lane) {
        if (runner_.row_of(Port::live)[lane] == 0) continue;
        const bool has_stepped = has_begun_ && runner_.row_of(Port::pending)[lane] == 0;
        block.completed[lane] = static_cast<double>(step + (has_stepped ? 1 : 0));
        faults_[lane] = {CONTACT_ERROR_MEMORY, nullptr};
      }
      has_begun_ = false;
    }
    for (std::size_t i = 0; i < kept_.size(); ++i) std::copy_n(kept_[i], lanes_, block.state + i * lanes_);
  }

  const Fault& fault(std::size_t lane) const override { return faults_[lane]; }

 private:
  static constexpr std::size_t kSteps = 1024;

  // Returns whether any lane goes on. Where the iteration fails, the written-out program takes the step.
  bool take_step(std::int64_t step, const Block& block) {
    for (std::size_t lane = 0; lane < lanes_ && !times_.empty(); ++lane) {
      runner_.set(runner_.row_of(Port::t), lane, block.timed[step]);
    }
    runner_.run(Job::begin_step);
    has_begun_ = true;
    runner_.solve(Job::end_step);
    const bool has_failures = runner_.is_any_positive(Port::pending);
    for (std::size_t lane = 0; lane < lanes_ && has_failures; ++lane) {
      if (runner_.row_of(Port::pending)[lane] == 0) continue;
      if (!step_written_out(lane)) {
        runner_.set(runner_.row_of(Port::live), lane, 0);
        block.completed[lane] = static_cast<double>(step);
      }
      runner_.set(runner_.row_of(Port::pending), lane, 0);
    }
    has_begun_ = false;
    return !has_failures || runner_.is_any_positive(Port::live);
  }

  bool step_written_out(std::size_t lane) {
    if (!written_out_) written_out_ = kernel_->written_out()->start();
    for (std::size_t i = 0; i < parameters_.size(); ++i) of_lane_.shared[i] = parameters_[i][lane];
    for (std::size_t i = 0; i < kept_.size(); ++i) slots_[i] = kept_[i][lane];
    const double h = runner_.row_of(Port::h)[lane];
    written_out_->set_step(h, of_lane_, true);
    if (written_out_->timed_entries() > 0) written_out_->set_times(h, runner_.row_of(Port::t) + lane, 1);
    double completed = 0;
    Block block = written_out_->block();
    block.state = slots_.data();
    block.completed = &completed;
    block.steps = 1;
    written_out_->run(block, 1);
    faults_[lane] = written_out_->fault(0);
    for (std::size_t i = 0; i < kept_.size(); ++i) runner_.set(kept_[i], lane, slots_[i]);
    return completed == 1;
  }

  const CollocationKernel* kernel_;
  PhaseRunner runner_;
  std::size_t lanes_;
  std::vector<double*> kept_;
  std::vector<double*> parameters_;
  std::vector<double> times_;  // the timed table, which holds the time at which each step begins
  std::vector<Fault> faults_;
  bool is_sized_ = false;   // whether the routine resize has run for the present h and parameters
  bool has_begun_ = false;  // whether a step is under way

  // These serve the written-out program.
  std::unique_ptr<Engine> written_out_;
  AlignedDoubles slots_;
  ParameterValues of_lane_;
};

class CollocationPilot : public PhasedPilot {
 public:
  using PhasedPilot::PhasedPilot;

  void set_parameters(std::size_t lane, const std::vector<double>& values) override {
    PhasedPilot::set_parameters(lane, values);
    is_prepared_ = false;
  }

  bool attempt() override {
    PhaseRunner& runner = runners().front();
    if (!is_prepared_) runner.run(Job::prepare);
    is_prepared_ = true;
    runner.run(Job::aim);
    runner.run(Job::begin_attempt);
    runner.solve(Job::judge);
    return runner.is_any_positive(Port::halt);
  }

 private:
  bool is_prepared_ = false;
};

// A kernel that can choose its steps may never take one, if it only serves to make an ensemble.
std::vector<RoutineCode::Group> groups_of(const CollocationProgram& program) {
  if (!program.chooses_steps()) return {{Job::iterate, Job::resize, Job::begin_step, Job::end_step}, {Job::take_care}};
  return {{Job::prepare},
          {Job::iterate},
          {Job::aim, Job::begin_attempt, Job::judge},
          {Job::resize, Job::begin_step, Job::end_step},
          {Job::take_care}};
}

// Two vectors of members hide the latency of a small system. A larger one has independent work of its own.
std::size_t row_length(const CollocationProgram& program, bool of_ensemble, Isa isa) {
  constexpr std::size_t kSmallState = 16;
  const bool has_two = of_ensemble && program.kept.size() <= kSmallState;
  return std::min(width_of(isa) * (has_two ? 2 : 1), LaneEvaluator::kLanes / kMostStages);
}

}  // namespace

CollocationKernel::CollocationKernel(std::shared_ptr<const CollocationProgram> program, Backend backend,
                                     bool of_ensemble, Isa isa)
    : program_(std::move(program)),
      asked_(backend),
      isa_(isa),
      phased_(*program_, of_ensemble, row_length(*program_, of_ensemble, isa)),
      code_(phased_, groups_of(*program_), backend, isa),
      backend_(code_.backend()) {}

std::unique_ptr<Engine> CollocationKernel::start() const { return std::make_unique<CollocationEngine>(*this); }

std::unique_ptr<Pilot> CollocationKernel::start_pilot() const {
  if (!program_->chooses_steps()) return nullptr;
  // These are compiled now, and not later by one of the threads of an ensemble.
  for (const Job job : {Job::iterate, Job::judge}) code_.entry_of(job);
  return std::make_unique<CollocationPilot>(*program_, phased_, code_, lanes());
}

// Each lane has its own copy of every parameter, so it does not matter which of them vary.
std::shared_ptr<const Kernel> CollocationKernel::widened(const std::vector<bool>& /*varying*/) const {
  auto kernel = std::make_shared<CollocationKernel>(program_, backend_for_ensemble(asked_, backend_), true, isa_);
  if (!backend_.is_compiled) kernel->backend_ = backend_;
  return kernel;
}

const std::shared_ptr<const Kernel>& CollocationKernel::written_out() const {
  const std::lock_guard lock(mutex_);
  if (!written_out_) {
    const Layout scalar{std::vector<bool>(program_->parameters.size()), isa_, 1};
    written_out_ = std::make_shared<TapeKernel>(
        program_->written_out, backend_.is_compiled ? Backend::automatic : Backend::interpreter, scalar);
  }
  return written_out_;
}

std::string CollocationKernel::describe() const {
  Cost cost;
  for (const auto& phase : phased_.routine(Job::iterate).phases) {
    if (const auto* arithmetic = std::get_if<TapePhase>(&phase)) {
      cost.add(arithmetic->tape, arithmetic->has_stages ? phased_.stages : 1);
    } else {
      const auto& crossings = std::get<CrossingPhase>(phase);
      cost.arithmetic += crossings.crossings.size() * phased_.weights[crossings.weights].size();
    }
  }
  return fmt::format(
      "cost of a step: about ten iterations, each of {}\nbackend: {}, vector width {} ({}), {} {} side by side\n",
      to_text(cost), backend_.text, width_of(isa_), name_of(isa_), phased_.has_members ? lanes() : phased_.stages,
      phased_.has_members ? "members" : "stages");
}

}  // namespace contact
