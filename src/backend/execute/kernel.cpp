#include "backend/execute/kernel.hpp"

#include "backend/jit/machine_code.hpp"
#include "error/error.hpp"

namespace contact {
namespace {

// Compiling takes more than linear time in the size of a kernel: about a second at the first of these limits.
constexpr std::size_t kMaxAutomaticSize = 10'000;
constexpr std::size_t kMaxSize = 100'000;

}  // namespace

BackendChoice try_to_compile(Backend asked, std::size_t operations, const std::function<void()>& compile) {
  if (asked == Backend::interpreter) return {};
  try {
    const std::size_t limit = asked == Backend::automatic ? kMaxAutomaticSize : kMaxSize;
    if (operations > limit) {
      throw Error(CONTACT_ERROR_LIMIT, "a kernel of {} operations is more than the {} that backend={} compiles",
                  operations, limit, asked == Backend::automatic ? "auto" : "jit");
    }
    compile();
    return {true, fmt::format("jit ({})", compiler_name())};
  } catch (const Error& error) {
    if (asked == Backend::jit) throw Error(error.status(), "{}; use backend=interpreter", error.what());
    return {false, fmt::format("interpreter (not compiled: {})", error.what())};
  }
}

Backend backend_for_ensemble(Backend asked, const BackendChoice& of_kernel) {
  if (!of_kernel.is_compiled) return Backend::interpreter;
  return asked == Backend::jit ? asked : Backend::preferred;
}

std::string to_text(const Cost& cost) {
  return fmt::format("{} arithmetic operations, {} divisions and roots, {} elementary functions{}", cost.arithmetic,
                     cost.divisions, cost.functions,
                     cost.calls == 0 ? "" : fmt::format(", {} calls of solvers or callbacks", cost.calls));
}

std::string iteration_line(const Procedure& procedure, const Cost& cost) {
  return fmt::format("  and in each iteration for {}: {}\n", procedure.name(), to_text(cost));
}

}  // namespace contact
