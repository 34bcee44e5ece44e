// The kernel and the replay of a LoopProgram. Its vector lanes hold the terms of its sums, so a block has one member.
#pragma once

#include <memory>

#include "backend/execute/kernel.hpp"
#include "backend/sums/loop_runner.hpp"

namespace contact {

class LoopKernel : public Kernel {
 public:
  LoopKernel(std::shared_ptr<const LoopProgram> program, Backend backend);

  std::size_t kept() const override { return program_->kept; }
  std::size_t lanes() const override { return 1; }
  std::unique_ptr<Engine> start() const override;
  std::string describe() const override;

  // The members of an ensemble take their turns with the same kernel.
  std::shared_ptr<const Kernel> widened(const std::vector<bool>& /*varying*/) const override {
    return shared_from_this();
  }

 private:
  std::shared_ptr<const LoopProgram> program_;
  Bodies bodies_;
  BackendChoice backend_;
};

class LoopReplay : public Replay {
 public:
  explicit LoopReplay(std::shared_ptr<const LoopProgram> program);

  std::optional<Failure> step(std::vector<double>& kept, const std::vector<double>& parameters, double t,
                              double h) override;

 private:
  std::shared_ptr<const LoopProgram> program_;
  Bodies bodies_;
  LoopRunner runner_;
};

}  // namespace contact
