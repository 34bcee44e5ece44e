#include "run/map.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "backend/kernels.hpp"
#include "error/error.hpp"
#include "maps/maps.hpp"
#include "run/host/floating_point.hpp"

namespace contact {
namespace {

constexpr std::size_t kMaxParts = 100'000;

void check_parts(std::size_t count) {
  if (count > kMaxParts) throw Error(CONTACT_ERROR_LIMIT, "a map has at most {} parts", kMaxParts);
}

Error failure_of(std::size_t part, const std::string& name, Fault fault) {
  std::string cause = fmt::format("\"{}\" gives a value that is not finite, or sends p to infinity", name);
  if (fault.status == CONTACT_ERROR_SINGULAR) cause = fmt::format("\"{}\" has a singular Jacobian", name);
  if (fault.procedure != nullptr) cause = fault.procedure->explain(fault.status);
  return {fault.status, "part {} of the map failed at this state: {}", part + 1, cause};
}

}  // namespace

Map::Part::Part(std::shared_ptr<const Program> map, Parameters values)
    : program(std::move(map)), parameters(std::move(values)), replay(make_replay(*program)) {}

void Map::add_formula(std::string_view kind, std::string_view formulas, std::string_view options) {
  const DefaultFloatingPoint environment;
  const Options none(options, OptionsOf::map);
  check_parts(parts_.size() + 1);
  const auto program = std::make_shared<const Program>(make_map(dimension_, kind, formulas));
  parts_.emplace_back(program, Parameters(*program->graph));
}

void Map::add_map(const Map& next) {
  if (next.dimension_ != dimension_) {
    throw Error(CONTACT_ERROR_ARGUMENT, "a map with n = {} cannot follow one with n = {}", next.dimension_, dimension_);
  }
  check_parts(parts_.size() + next.parts_.size());
  std::vector<Part> copies;
  copies.reserve(next.parts_.size());
  for (const Part& part : next.parts_) copies.emplace_back(part.program, part.parameters);
  parts_.reserve(parts_.size() + copies.size());
  std::move(copies.begin(), copies.end(), std::back_inserter(parts_));
}

void Map::set_parameter(std::string_view name, double value) {
  bool found = false;
  for (Part& part : parts_) {
    if (part.program->graph->parameter_indices().count(std::string(name)) == 0) continue;
    part.parameters.set(name, &value, 1);
    found = true;
  }
  if (!found) throw Error(CONTACT_ERROR_PARAMETER, "the map has no parameter \"{}\"", excerpt(name));
}

Conformal Map::apply(double* z, std::int64_t length) {
  const DefaultFloatingPoint environment;
  check_states(Vocabulary(dimension_), 0, z, length);
  slots_.assign(z, z + length);
  slots_.push_back(1);
  Conformal conformal{0, 1, 0};
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const Part& part = parts_[i];
    part.parameters.require_all();
    if (const auto failure = part.replay->step(slots_, part.parameters.values().shared, 0, 0)) {
      throw failure_of(i, part.program->routines.front().name, failure->fault);
    }
    conformal.log_factor += std::log(std::abs(slots_.back()));
    if (slots_.back() < 0) conformal.sign = -conformal.sign;
  }
  std::copy_n(slots_.begin(), length, z);
  return conformal;
}

}  // namespace contact
