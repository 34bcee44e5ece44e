#include "backend/execute/row_function.hpp"

#include <algorithm>
#include <utility>

namespace contact {

RowFunction::RowFunction(Tape tape, Backend backend, bool has_vectors)
    : tape_(std::move(tape)), has_vectors_(has_vectors) {
  const Shape shape{host_isa(), has_vectors ? width_of(host_isa()) : 1, 1};
  try_to_compile(backend, tape_.instructions.size(), [&] { code_ = compile_rows(tape_, shape); });
}

RowRunner::RowRunner(const RowFunction& function)
    : code_(function.code_.function), inputs_(function.tape_.inputs.size()) {
  if (code_ != nullptr) return;
  if (function.has_vectors_) {
    of_lanes_.emplace(function.tape_);
  } else {
    of_one_.emplace(function.tape_);
  }
}

void RowRunner::interpret(const double* const* rows, std::size_t lanes, double* results) {
  if (of_one_) {
    for (std::size_t i = 0; i < inputs_; ++i) *of_one_->input(i) = *rows[i];
    of_one_->run();
    *results = *of_one_->output(0);
  } else if (of_lanes_) {
    for (std::size_t i = 0; i < inputs_; ++i) std::copy_n(rows[i], lanes, of_lanes_->input(i));
    of_lanes_->run_first(lanes);
    std::copy_n(of_lanes_->output(0), lanes, results);
  }
}

}  // namespace contact
