// The part that all pilots share: it keeps the trajectories in the memory of a step control
// (symbolic/collocation_program.hpp). Several runners may share the lanes among them.
#pragma once

#include <vector>

#include "backend/phases/phase_runner.hpp"

namespace contact {

class PhasedPilot : public Pilot {
 public:
  // The arguments must outlive the pilot.
  PhasedPilot(const CollocationProgram& source, const PhasedProgram& program, const RoutineCode& code,
              std::size_t lanes);

  std::size_t lanes() const override { return seats_.size(); }
  std::size_t parts() const override { return kept_before_.size() / kept_.size(); }
  double get(Port port, std::size_t lane) const override {
    return seats_[lane].runner->row_of(port)[seats_[lane].lane];
  }
  void set(Port port, std::size_t lane, double value) override;
  void set_parameters(std::size_t lane, const std::vector<double>& values) override;
  void set_kept(std::size_t lane, const double* slots) override { write(kept_, lane, slots); }
  void get_kept(std::size_t lane, double* now, double* before) const override;
  void get_noise(std::size_t lane, double* noise) const override { read(noise_, lane, noise); }
  std::size_t slots() const override { return kept_.size(); }
  std::vector<StepRows> rows() override;

 protected:
  std::vector<PhaseRunner>& runners() { return runners_; }
  const std::vector<std::size_t>& kept() const { return kept_; }

 private:
  struct Seat {
    PhaseRunner* runner;
    std::size_t lane;
  };

  void write(const std::vector<std::size_t>& offsets, std::size_t lane, const double* values);
  void read(const std::vector<std::size_t>& offsets, std::size_t lane, double* values) const;

  std::vector<PhaseRunner> runners_;
  std::vector<Seat> seats_;  // by lane

  // Where these variables are in the memory of a runner.
  std::vector<std::size_t> kept_;
  std::vector<std::size_t> kept_before_;
  std::vector<std::size_t> noise_;
  std::vector<std::size_t> parameters_;
};

}  // namespace contact
