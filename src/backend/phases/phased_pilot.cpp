#include "backend/phases/phased_pilot.hpp"

namespace contact {

PhasedPilot::PhasedPilot(const CollocationProgram& source, const PhasedProgram& program, const RoutineCode& code,
                         std::size_t lanes)
    : kept_(program.offsets_of(source.kept)),
      kept_before_(program.offsets_of(source.kept_before)),
      noise_(program.offsets_of(source.noise)),
      parameters_(program.offsets_of(source.parameters)) {
  runners_.reserve(lanes / program.members());
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    if (lane % program.members() == 0) runners_.emplace_back(source, program, code);
    seats_.push_back({&runners_.back(), lane % program.members()});
  }
}

void PhasedPilot::set(Port port, std::size_t lane, double value) {
  const Seat seat = seats_[lane];
  seat.runner->set(seat.runner->row_of(port), seat.lane, value);
}

void PhasedPilot::set_parameters(std::size_t lane, const std::vector<double>& values) {
  write(parameters_, lane, values.data());
}

void PhasedPilot::get_kept(std::size_t lane, double* now, double* before) const {
  read(kept_, lane, now);
  read(kept_before_, lane, before);
}

std::vector<StepRows> PhasedPilot::rows() {
  std::vector<StepRows> groups;
  for (PhaseRunner& runner : runners_) {
    StepRows& rows = groups.emplace_back();
    rows.lanes = runner.lanes();
    for (std::size_t i = 0; i < kept_.size(); ++i) {
      rows.before.push_back(runner.at(kept_before_[i]));
      rows.after.push_back(runner.at(kept_[i]));
    }
    for (const std::size_t offset : parameters_) rows.parameters.push_back(runner.at(offset));
    rows.t = runner.row_of(Port::t);
    rows.h = runner.row_of(Port::h);
  }
  return groups;
}

void PhasedPilot::write(const std::vector<std::size_t>& offsets, std::size_t lane, const double* values) {
  const Seat seat = seats_[lane];
  for (std::size_t i = 0; i < offsets.size(); ++i) seat.runner->set(seat.runner->at(offsets[i]), seat.lane, values[i]);
}

void PhasedPilot::read(const std::vector<std::size_t>& offsets, std::size_t lane, double* values) const {
  const Seat seat = seats_[lane];
  for (std::size_t i = 0; i < offsets.size(); ++i) values[i] = seat.runner->at(offsets[i])[seat.lane];
}

}  // namespace contact
