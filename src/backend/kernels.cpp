#include "backend/kernels.hpp"

#include <utility>

#include "backend/execute/tape_replay.hpp"
#include "backend/phases/collocation_kernel.hpp"
#include "backend/phases/doubling_kernel.hpp"
#include "backend/sums/loop_kernel.hpp"

namespace contact {

std::shared_ptr<const Kernel> scalar_kernel(StepProgram program, Backend backend) {
  const Program* written_out = std::get_if<Program>(&program);
  const std::vector<bool> none_vary(written_out != nullptr ? written_out->graph->parameters().size() : 0);
  return vector_kernel(std::move(program), backend, {none_vary, host_isa(), 1});
}

std::shared_ptr<const Kernel> vector_kernel(StepProgram program, Backend backend, const Layout& layout) {
  if (Program* written_out = std::get_if<Program>(&program)) {
    return std::make_shared<TapeKernel>(std::move(*written_out), backend, layout);
  }
  if (const auto* collocation = std::get_if<std::shared_ptr<const CollocationProgram>>(&program)) {
    return std::make_shared<CollocationKernel>(*collocation, backend, layout.width > 1, layout.isa);
  }
  return std::make_shared<LoopKernel>(std::get<std::shared_ptr<const LoopProgram>>(program), backend);
}

std::shared_ptr<const PilotSource> doubling_kernel(std::shared_ptr<const DoublingProgram> program, Backend backend,
                                                   bool of_ensemble) {
  return std::make_shared<DoublingKernel>(std::move(program), backend, of_ensemble);
}

std::unique_ptr<Replay> make_replay(StepProgram program) {
  if (Program* written_out = std::get_if<Program>(&program)) {
    return std::make_unique<TapeReplay>(std::move(*written_out));
  }
  if (const auto* collocation = std::get_if<std::shared_ptr<const CollocationProgram>>(&program)) {
    return std::make_unique<TapeReplay>((*collocation)->written_out);
  }
  return std::make_unique<LoopReplay>(std::get<std::shared_ptr<const LoopProgram>>(program));
}

}  // namespace contact
