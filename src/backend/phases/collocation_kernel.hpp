// The kernel of a CollocationProgram. For one trajectory its stages lie side by side in the vector lanes, and for an
// ensemble its members do.
#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "backend/execute/kernel.hpp"
#include "backend/phases/phase_runner.hpp"

namespace contact {

class CollocationKernel : public Kernel {
 public:
  CollocationKernel(std::shared_ptr<const CollocationProgram> program, Backend backend, bool of_ensemble, Isa isa);

  std::size_t kept() const override { return program_->kept.size(); }
  std::size_t lanes() const override { return phased_.members(); }
  std::unique_ptr<Engine> start() const override;
  std::unique_ptr<Pilot> start_pilot() const override;
  std::shared_ptr<const Kernel> widened(const std::vector<bool>& varying) const override;
  std::string describe() const override;

  const CollocationProgram& program() const { return *program_; }
  PhaseRunner runner() const { return {*program_, phased_, code_}; }

  // The scalar kernel of the step that is written out. Most runs never need it, so it is made on first use.
  const std::shared_ptr<const Kernel>& written_out() const;

 private:
  std::shared_ptr<const CollocationProgram> program_;
  Backend asked_;
  Isa isa_;
  PhasedProgram phased_;
  RoutineCode code_;
  BackendChoice backend_;  // as it is described
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const Kernel> written_out_;
};

}  // namespace contact
