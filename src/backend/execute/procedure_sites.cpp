#include "backend/execute/procedure_sites.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <new>

namespace contact {

Sites::Sites(const std::vector<StagedProcedure>& procedures, std::size_t lanes, const MachineCode* code) {
  lanes_.count = lanes;
  for (std::size_t i = 0; i < procedures.size(); ++i) {
    const Procedure& procedure = *procedures[i].procedure;
    Entry& entry = entries_.emplace_back();
    entry.arguments.resize((procedure.arguments() + procedure.inner().captured.size()) * lanes);
    entry.results.resize(procedure.results() * lanes);
    entry.frame = {&procedure, &lanes_, entry.arguments.data(), entry.results.data(), nullptr, {}, {}};
    entry.worker = procedure.start();
    if (!procedures[i].inner.outputs.empty()) {
      connect_inner(entry, procedures[i].inner, code != nullptr ? code->inner[i] : nullptr);
    }
    table_.push_back({entry.arguments.data(), entry.results.data(), &Sites::invoke, this, i});
  }
}

// Tells the frame where the variables and the outputs of the inner function are, and how to run that function.
void Sites::connect_inner(Entry& entry, const Tape& tape, InnerCode code) {
  Frame& frame = entry.frame;
  const auto interpret = [&](auto& evaluator) {
    frame.variables = evaluator.input(0);
    for (std::size_t i = 0; i < tape.outputs.size(); ++i) frame.outputs.push_back(evaluator.output(i));
    frame.run_inner = [this, &evaluator] { evaluator.run(table()); };
  };
  if (code != nullptr) {
    entry.inner_rows.resize((tape.inputs.size() + tape.outputs.size()) * lanes_.count);
    double* rows = frame.variables = entry.inner_rows.data();
    for (std::size_t i = 0; i < tape.outputs.size(); ++i) {
      frame.outputs.push_back(rows + frame.at(tape.inputs.size() + i, 0));
    }
    frame.run_inner = [this, code, rows] { code(rows, table()); };
  } else if (lanes_.count == 1) {
    interpret(entry.evaluator.emplace<ScalarEvaluator<double>>(tape));
  } else {
    interpret(entry.evaluator.emplace<LaneEvaluator>(tape));
  }
}

void Sites::begin(std::size_t used, const double* completed) {
  completed_ = completed;
  for (std::size_t lane = 0; lane < lanes_.count; ++lane) {
    lanes_.active[lane] = lane < used;
    lanes_.faults[lane] = {};
  }
}

void Sites::invoke(Site* site) noexcept {
  auto* sites = static_cast<Sites*>(site->owner);
  sites->run(sites->entries_[site->index]);
}

// Runs the procedure for the lanes that are still running and whose arguments are all finite. Every other lane gets NaN
// for its results, and so does a lane in which the procedure fails.
void Sites::run(Entry& entry) {
  const Frame& frame = entry.frame;
  const std::size_t count = lanes_.count;
  const std::array<bool, kMaxLanes> outer = lanes_.active;  // this call may come from the inner function of another
  const double most = *std::max_element(completed_, completed_ + count);
  std::array<bool, kMaxLanes> wanted = outer;
  for (std::size_t lane = 0; lane < count; ++lane) wanted[lane] &= completed_[lane] == most;
  for (std::size_t first = 0; first < entry.arguments.size(); first += count) {
    for (std::size_t lane = 0; lane < count; ++lane) wanted[lane] &= std::isfinite(entry.arguments[first + lane]);
  }

  // The values that the inner function captures arrive after the arguments. They go after its variables.
  if (frame.variables != nullptr) {
    const double* captured = frame.arguments + frame.at(frame.procedure->arguments(), 0);
    std::copy(captured, frame.arguments + entry.arguments.size(),
              frame.variables + frame.at(frame.procedure->inner().variables.size(), 0));
  }
  lanes_.active = wanted;
  try {
    entry.worker(frame);
  } catch (const std::bad_alloc&) {
    for (std::size_t lane = 0; lane < count; ++lane) {
      if (wanted[lane]) frame.fail(lane, CONTACT_ERROR_MEMORY);
    }
  }

  for (std::size_t lane = 0; lane < count; ++lane) {
    const bool sound = lanes_.faults[lane].status == CONTACT_OK;
    lanes_.active[lane] = outer[lane] && sound;
    if (wanted[lane] && sound) continue;
    for (std::size_t i = lane; i < entry.results.size(); i += count) {
      entry.results[i] = std::numeric_limits<double>::quiet_NaN();
    }
  }
}

}  // namespace contact
