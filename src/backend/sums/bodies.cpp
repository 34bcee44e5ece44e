#include "backend/sums/bodies.hpp"

#include <algorithm>

#include "backend/jit/machine_code.hpp"

namespace contact {
namespace {

TermLoop::Access access_to(const Runs& runs, std::size_t element) {
  using Kind = TermLoop::Access::Kind;
  if (runs.elements[element].stride != 0) return {element, Kind::moving};
  return {element, runs.elements[element].of == Element::Of::index ? Kind::index : Kind::fixed};
}

// Takes the outermost factors that are free of the operands off a product, and returns them.
Vector take_factors(Expr& product) {
  Vector factors;
  while (product.op() == Op::mul) {
    const std::size_t shared = product[0].depends_on(role::local) ? 1 : 0;
    if (product[shared].depends_on(role::local)) break;
    factors.push_back(product[shared]);
    product = product[1 - shared];
  }
  return factors;
}

}  // namespace

std::vector<Pass::Operand> operands_for(const Vector& symbols, const Pass& pass) {
  std::vector<Pass::Operand> operands;
  for (const Expr symbol : symbols) {
    const auto is_meant = [symbol](const Pass::Operand& operand) { return operand.symbol == symbol; };
    operands.push_back(*std::find_if(pass.operands.begin(), pass.operands.end(), is_meant));
  }
  return operands;
}

Bodies::Key Bodies::key_of(const Pass& pass) {
  Key key{pass.outputs(), pass.runs->elements.size(), pass.runs->lengths.size() == 1, {}, {}};
  auto& [outputs, elements, has_one_run, operands, pushes] = key;
  for (const Pass::Operand& operand : operands_for(symbols_in(outputs, role::local), pass)) {
    operands.push_back(access_to(*pass.runs, operand.element));
  }
  for (const Pass::Push& push : pass.pushes) pushes.push_back(access_to(*pass.runs, push.element));
  return key;
}

void Bodies::add(const Pass& pass) {
  batches_.try_emplace(pass.runs);
  const auto [entry, is_new] = bodies_.try_emplace(key_of(pass));
  if (!is_new) return;
  PassBody& body = entry->second;
  Vector outputs = pass.outputs();
  body.operands = symbols_in(outputs, role::local);
  for (Expr& output : outputs) body.factors.push_back(take_factors(output));
  body.common = InnerFunction(body.operands, outputs).captured;
  body.tape = lower_from(joined(body.operands, body.common), outputs);
}

const PassBody& Bodies::of(const Pass& pass) const { return bodies_.at(key_of(pass)); }

std::size_t Bodies::size() const {
  std::size_t operations = 0;
  for (const auto& entry : bodies_) operations += entry.second.tape.instructions.size();
  return operations;
}

void Bodies::compile() {
  std::vector<TermLoop> loops;
  loops.reserve(bodies_.size());
  for (const auto& [key, body] : bodies_) {
    const auto& [outputs, elements, has_one_run, operands, pushes] = key;
    loops.push_back({&body.tape, elements, has_one_run, operands, pushes});
  }
  const TermCode code = compile_term_loops(loops, host_isa());
  for (auto& [runs, batches] : batches_) batches = std::make_unique<Batches>(*runs);
  auto function = code.functions.begin();
  for (auto& entry : bodies_) entry.second.code = *function++;
  code_ = code.memory;
}

}  // namespace contact
