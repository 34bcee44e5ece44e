// A step program made ready for one back end and one layout of members. It is immutable, so threads share it.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "backend/jit/machine_code.hpp"
#include "backend/stage/staging.hpp"
#include "backend/sums/looped.hpp"
#include "symbolic/procedure.hpp"

namespace contact {

enum class Backend : std::uint8_t {
  automatic,  // machine code where it can be had in good time, and else the interpreter
  preferred,  // machine code where it can be had at all, and else the interpreter
  jit,
  interpreter,
};

class Kernel {
 public:
  // For one trajectory.
  static std::shared_ptr<const Kernel> scalar(const Program& program, Backend backend);

  // For blocks of members. `varying` tells for each parameter whether it differs between them.
  static std::shared_ptr<const Kernel> vector(const Program& program, Backend backend, const std::vector<bool>& varying,
                                              Isa isa = host_isa());

  // The same on the back end that this scalar kernel of the program has. That choice is made once, so that no member's
  // result depends on which parameters vary.
  std::shared_ptr<const Kernel> widened(const Program& program, Backend asked, const std::vector<bool>& varying) const;

  // It runs no more vectors side by side than `members` fill.
  Kernel(const Program& program, Backend backend, const std::vector<bool>& varying, Isa isa, std::size_t width,
         std::size_t members = kMaxLanes);

  // For one trajectory or one member of a large system. Its program() has the size of the state, and nothing else.
  Kernel(std::shared_ptr<const LoopedProgram> program, Backend backend);

  const std::optional<StagedLoops>& loops() const { return loops_; }
  const StagedProgram& program() const { return program_; }
  const std::optional<MachineCode>& machine_code() const { return machine_code_; }
  const Shape& shape() const { return shape_; }

  // The cost of a step and the back end, one line for each.
  std::string describe() const;

 private:
  // Whether `compile` has succeeded. It is called unless the back end or the size rules it out.
  bool try_to_compile(Backend backend, std::size_t size, const std::function<void()>& compile);

  std::shared_ptr<const Graph> graph_;  // the tapes refer to it
  StagedProgram program_;
  Shape shape_;
  std::optional<MachineCode> machine_code_;
  std::optional<StagedLoops> loops_;
  std::string backend_ = "interpreter";  // for people
};

}  // namespace contact
