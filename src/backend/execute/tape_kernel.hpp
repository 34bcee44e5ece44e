// The kernel of a Program, in which every operation is written out. Its members lie side by side in the vector lanes.
#pragma once

#include "backend/execute/kernel.hpp"
#include "backend/jit/machine_code.hpp"
#include "backend/stage/staging.hpp"

namespace contact {

// How a kernel is to take its members.
struct Layout {
  std::vector<bool> varying;  // for each parameter, whether it differs between the members
  Isa isa = host_isa();
  std::size_t width = width_of(isa);  // of the vectors, or 1 for scalar code
  std::size_t members = kMaxLanes;    // no more vectors run side by side than so many members fill
};

class TapeKernel : public Kernel {
 public:
  TapeKernel(Program program, Backend backend, const Layout& layout);

  std::size_t kept() const override { return staged_.kept; }
  std::size_t lanes() const override { return shape_.lanes(); }
  std::unique_ptr<Engine> start() const override;
  std::shared_ptr<const Kernel> widened(const std::vector<bool>& varying) const override;
  std::string describe() const override;

 private:
  Program program_;  // the tapes refer to its graph
  Backend asked_;
  StagedProgram staged_;
  Shape shape_;
  std::optional<MachineCode> machine_code_;
  BackendChoice backend_;
};

}  // namespace contact
