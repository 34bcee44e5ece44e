// Lets the kernel of a splitting choose its own steps (symbolic/doubling_program.hpp).
#pragma once

#include <memory>

#include "backend/execute/tape_kernel.hpp"
#include "backend/phases/routine_code.hpp"
#include "symbolic/doubling_program.hpp"

namespace contact {

class DoublingKernel : public PilotSource {
 public:
  DoublingKernel(std::shared_ptr<const DoublingProgram> program, Backend backend, bool of_ensemble);

  std::unique_ptr<Pilot> start_pilot() const override;
  std::string describe() const override { return step_.describe(); }

 private:
  std::shared_ptr<const DoublingProgram> program_;
  TapeKernel step_;
  PhasedProgram control_;
  RoutineCode code_;
};

}  // namespace contact
