#include "backend/execute/tables.hpp"

#include <algorithm>

namespace contact {
namespace {

// Limits on the timed table. It should cover many steps, since the members of a block are copied in and out once for
// each filling. It should also stay in the second-level cache.
constexpr std::size_t kMaxSteps = 1024;
constexpr std::size_t kMaxTimedEntries = 8192;

// Calls of one routine whose timed entries are waiting to be computed together, one call in each lane.
struct TimedLanes {
  std::size_t used = 0;
  std::array<double, kMaxLanes> time;
  std::array<const double*, kMaxLanes> shared;  // the shared entries of each call, which are read
  std::array<double*, kMaxLanes> timed;         // the timed entries of each call, which are written

  // Computes the entries of the waiting calls, and empties the lanes.
  template <class Run>
  void flush(const StagedRoutine& routine, LaneEvaluator& evaluator, Run run) {
    const Tape& tape = routine.tables[kTimed];
    for (std::size_t i = 0; i < tape.inputs.size(); ++i) {
      double* input = evaluator.input(i);
      if (tape.inputs[i].depends_on(role::time)) {
        std::copy_n(time.begin(), used, input);
      } else {
        const std::size_t entry = routine.shared_entries.at(tape.inputs[i]);
        for (std::size_t lane = 0; lane < used; ++lane) input[lane] = shared[lane][entry];
      }
    }
    run(evaluator, used);
    for (std::size_t entry = 0; entry < tape.outputs.size(); ++entry) {
      const double* output = evaluator.output(entry);
      for (std::size_t lane = 0; lane < used; ++lane) timed[lane][entry] = output[lane];
    }
    used = 0;
  }
};

}  // namespace

Tables::Tables(const StagedProgram& program, std::size_t lanes)
    : program_(&program),
      lanes_(lanes),
      max_steps_(std::clamp<std::size_t>(kMaxTimedEntries / (program.entries[kTimed] + 1), 1, kMaxSteps)) {
  tables_[kShared].resize(program.entries[kShared]);
  tables_[kMember].resize(program.entries[kMember] * lanes);
  tables_[kTimed].resize(program.entries[kTimed] * max_steps_);
  Cost cost;
  for (std::size_t table = 0; table < kTables; ++table) {
    for (const StagedRoutine& routine : program.routines) {
      evaluators_[table].emplace_back(routine.tables[table]);
      cost.add(routine.tables[table]);
    }
  }
  if (cost.calls > 0) sites_ = std::make_unique<Sites>(program.procedures, kMaxLanes, nullptr);
}

void Tables::run(LaneEvaluator& evaluator, std::size_t lanes) {
  static constexpr std::array<double, kMaxLanes> kNoSteps{};
  if (sites_) sites_->begin(lanes, kNoSteps.data());
  evaluator.run_first(lanes, sites_ ? sites_->table() : nullptr);
}

// Each lane of the evaluator works on a different call of the same routine.
void Tables::fill_shared(double h, const ParameterValues& parameters) {
  for (std::size_t r = 0; r < program_->routines.size(); ++r) {
    const StagedRoutine& routine = program_->routines[r];
    const Tape& tape = routine.tables[kShared];
    LaneEvaluator& evaluator = evaluators_[kShared][r];
    for (std::size_t first = 0; first < routine.calls.size(); first += kMaxLanes) {
      const std::size_t lanes = std::min(kMaxLanes, routine.calls.size() - first);
      const auto call = [&](std::size_t lane) -> auto& { return program_->calls[routine.calls[first + lane]]; };
      for (std::size_t i = 0; i < tape.inputs.size(); ++i) {
        const Expr symbol = tape.inputs[i];
        for (std::size_t lane = 0; lane < lanes; ++lane) {
          evaluator.input(i)[lane] = symbol.roles() == role::duration ? call(lane).weights[symbol.index()] * h
                                                                      : parameters.shared[symbol.index()];
        }
      }
      run(evaluator, lanes);
      for (std::size_t entry = 0; entry < tape.outputs.size(); ++entry) {
        for (std::size_t lane = 0; lane < lanes; ++lane) {
          tables_[kShared][call(lane).first_entry[kShared] + entry] = evaluator.output(entry)[lane];
        }
      }
    }
  }
}

// Each lane of the evaluator works on a different member.
void Tables::fill_member(double h, const ParameterValues& parameters, const std::size_t* members) {
  for (std::size_t r = 0; r < program_->routines.size(); ++r) {
    const StagedRoutine& routine = program_->routines[r];
    const Tape& tape = routine.tables[kMember];
    if (tape.outputs.empty()) continue;
    LaneEvaluator& evaluator = evaluators_[kMember][r];
    std::array<double*, 2> durations{};
    for (std::size_t i = 0; i < tape.inputs.size(); ++i) {
      if (tape.inputs[i].roles() == role::duration) {
        durations[tape.inputs[i].index()] = evaluator.input(i);
        continue;
      }
      const std::size_t parameter = tape.inputs[i].index();
      for (std::size_t lane = 0; lane < lanes_; ++lane) {
        evaluator.input(i)[lane] = parameters.of(parameter, members[lane]);
      }
    }
    for (const std::size_t place : routine.calls) {
      const StagedCall& call = program_->calls[place];
      for (std::size_t k = 0; k < durations.size(); ++k) {
        if (durations[k] != nullptr) std::fill_n(durations[k], lanes_, call.weights[k] * h);
      }
      run(evaluator, lanes_);
      for (std::size_t entry = 0; entry < tape.outputs.size(); ++entry) {
        std::copy_n(evaluator.output(entry), lanes_, &tables_[kMember][(call.first_entry[kMember] + entry) * lanes_]);
      }
    }
  }
}

// Many steps fill the lanes of the evaluator by themselves. For a few steps, the lanes are better used for the calls.
void Tables::fill_timed(double h, const double* times, std::size_t steps) {
  constexpr std::size_t kFewSteps = 8;
  for (std::size_t first = 0; first < steps; first += kMaxLanes) {
    const std::size_t count = std::min(kMaxLanes, steps - first);
    double* table = tables_[kTimed].data() + first * program_->entries[kTimed];
    if (count < kFewSteps) {
      fill_by_calls(h, times + first, count, table);
    } else {
      fill_by_steps(h, times + first, count, table);
    }
  }
}

// Goes through the calls of a step. Each lane of the evaluator works on that call in a different step.
void Tables::fill_by_steps(double h, const double* times, std::size_t steps, double* table) {
  const std::size_t stride = program_->entries[kTimed];
  for (const StagedCall& call : program_->calls) {
    const StagedRoutine& routine = program_->routines[call.routine];
    const Tape& tape = routine.tables[kTimed];
    if (tape.outputs.empty()) continue;
    LaneEvaluator& evaluator = evaluators_[kTimed][call.routine];
    const double offset = call.offset * h;
    for (std::size_t i = 0; i < tape.inputs.size(); ++i) {
      if (tape.inputs[i].depends_on(role::time)) {
        std::transform(times, times + steps, evaluator.input(i), [offset](double t) { return t + offset; });
      } else {
        evaluator.broadcast(i, data(kShared)[call.first_entry[kShared] + routine.shared_entries.at(tape.inputs[i])]);
      }
    }
    run(evaluator, steps);
    for (std::size_t entry = 0; entry < tape.outputs.size(); ++entry) {
      const double* output = evaluator.output(entry);
      double* column = table + call.first_entry[kTimed] + entry;
      for (std::size_t step = 0; step < steps; ++step) column[step * stride] = output[step];
    }
  }
}

// Goes through the routines. The lanes of the evaluator take all the calls of that routine, step after step.
void Tables::fill_by_calls(double h, const double* times, std::size_t steps, double* table) {
  TimedLanes lanes;
  const auto evaluate = [this](LaneEvaluator& evaluator, std::size_t used) { run(evaluator, used); };
  for (std::size_t r = 0; r < program_->routines.size(); ++r) {
    const StagedRoutine& routine = program_->routines[r];
    if (routine.tables[kTimed].outputs.empty()) continue;
    for (std::size_t step = 0; step < steps; ++step) {
      for (const std::size_t place : routine.calls) {
        const StagedCall& call = program_->calls[place];
        lanes.time[lanes.used] = times[step] + call.offset * h;
        lanes.shared[lanes.used] = data(kShared) + call.first_entry[kShared];
        lanes.timed[lanes.used] = table + step * program_->entries[kTimed] + call.first_entry[kTimed];
        if (++lanes.used == kMaxLanes) lanes.flush(routine, evaluators_[kTimed][r], evaluate);
      }
    }
    if (lanes.used > 0) lanes.flush(routine, evaluators_[kTimed][r], evaluate);
  }
}

}  // namespace contact
