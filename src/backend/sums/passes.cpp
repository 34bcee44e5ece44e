#include "backend/sums/passes.hpp"

#include <algorithm>

namespace contact {
namespace {

Vector scalars_of(const PassBody& body) {
  Vector values = body.common;
  for (const Vector& factors : body.factors) values.insert(values.end(), factors.begin(), factors.end());
  return values;
}

}  // namespace

ArrayValues::ArrayValues(const ParameterArrays& arrays) : arrays_(&arrays) {
  for (const std::vector<std::size_t>& array : arrays) values_.emplace_back(array.size() + kSparePlaces);
}

void ArrayValues::load(const ParameterValues& parameters, std::size_t member) {
  const auto value_of = [&](std::size_t index) { return index == Sums::kUnused ? 0 : parameters.of(index, member); };
  for (std::size_t i = 0; i < values_.size(); ++i) {
    std::transform((*arrays_)[i].begin(), (*arrays_)[i].end(), values_[i].begin(), value_of);
  }
}

PassRunner::PassRunner(const Pass& pass, const Bodies& bodies, const ArrayValues& arrays)
    : pass_(&pass),
      body_(&bodies.of(pass)),
      arrays_(&arrays),
      operands_(operands_for(body_->operands, pass)),
      scalars_(scalars_of(*body_)),
      terms_(body_->code == nullptr ? interpreted_terms(pass, *body_)
                                    : compiled_terms(pass, *body_, bodies.batches_of(pass))) {
  for (const Pass::Operand& operand : operands_) inputs_.elements.push_back(operand.element);
  inputs_.arrays.resize(operands_.size());
  inputs_.common.resize(body_->common.size());
  inputs_.factors.resize(body_->factors.size());
}

void PassRunner::run(const double* from, double* to, CallTimes times) {
  scalars_.run(from, times);
  std::size_t next = 0;
  for (double& value : inputs_.common) value = scalars_[next++];
  for (std::size_t i = 0; i < inputs_.factors.size(); ++i) {
    double product = 1;
    for (std::size_t k = 0; k < body_->factors[i].size(); ++k) product *= scalars_[next++];
    inputs_.factors[i] = product;
  }
  for (std::size_t i = 0; i < operands_.size(); ++i) {
    const Element::Of of = pass_->runs->elements[operands_[i].element].of;
    if (of == Element::Of::state) inputs_.arrays[i] = from + operands_[i].source;
    if (of == Element::Of::parameters) inputs_.arrays[i] = arrays_->data(operands_[i].source);
  }
  terms_->run(inputs_, to);
}

}  // namespace contact
