#include "run/watch/variations.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "error/error.hpp"
#include "options/options.hpp"

namespace contact {
namespace {

constexpr std::size_t kMaxColumns = 10'000;

std::vector<std::size_t> parameters_named(const std::string& names, const Parameters& parameters) {
  std::vector<std::size_t> varied;
  for (std::size_t begin = 0; begin < names.size();) {
    const std::size_t end = std::min(names.find(';', begin), names.size());
    const std::string name = names.substr(begin, end - begin);
    varied.push_back(parameters.index_of(name));
    if (std::count(varied.begin(), varied.end(), varied.back()) > 1) {
      throw Error(CONTACT_ERROR_OPTION, "the option parameters names \"{}\" twice", excerpt(name));
    }
    begin = end + 1;
  }
  return varied;
}

// Reflects the identity in a plane in general position. An axis is often a direction of its own exponent, as that of u
// is, and then only rounding would turn the frame to its proper order, slowly.
void tilt(Variations& frame) {
  const std::size_t count = frame.places.size();
  std::vector<double> normal(count);
  for (std::size_t i = 0; i < count; ++i) normal[i] = std::sqrt(static_cast<double>(i) + 1.3);
  const double square = std::inner_product(normal.begin(), normal.end(), normal.begin(), 0.0);
  for (std::size_t j = 0; j < frame.exponents; ++j) {
    for (std::size_t i = 0; i < count; ++i) {
      frame.columns[j * frame.rows + frame.places[i]] -= 2 * normal[j] * normal[i] / square;
    }
  }
}

}  // namespace

std::vector<std::string_view> tracking_names() { return {"none", "jacobian", "lyapunov"}; }

Variations::Variations(std::string_view of_kind, std::string_view options, const Method& method,
                       const Parameters& parameters)
    : kind(static_cast<Tracking>(index_among(of_kind, tracking_names(), "what to track"))),
      rows(method.plan().state_size()),
      places(rows) {
  const Options given(options, OptionsOf::tracking);
  if (kind != Tracking::jacobian) given.forbid("parameters", "is for a jacobian");
  for (const std::string_view key : {"variables", "count", "after"}) {
    if (kind != Tracking::lyapunov) given.forbid(key, "is for lyapunov");
  }
  varied = parameters_named(given.find<std::string>("parameters").value_or(""), parameters);
  is_physical = given.get<VariablesOf>("variables") == VariablesOf::physical;
  after = given.find<double>("after");
  std::iota(places.begin(), places.end(), 0);
  if (is_physical) places = method.physical_places();
  if (kind == Tracking::lyapunov) exponents = given.find<std::size_t>("count").value_or(places.size());
  if (exponents > places.size()) {
    throw Error(CONTACT_ERROR_OPTION, "count={} is more than the {} exponents of {} variables", exponents,
                places.size(), is_physical ? "the physical" : "all");
  }
  if (column_count() > kMaxColumns) {
    throw Error(CONTACT_ERROR_LIMIT, "the Jacobian would have {} columns, and the limit is {}{}", column_count(),
                kMaxColumns, kind == Tracking::lyapunov ? "; ask for fewer exponents with the option count" : "");
  }
}

std::string Variations::options_of_frame() const {
  std::vector<std::string> options;
  if (is_physical) options.emplace_back("variables=physical");
  if (kind == Tracking::lyapunov && exponents < places.size()) options.push_back(fmt::format("count={}", exponents));
  if (after) options.push_back(fmt::format("after={}", *after));
  return fmt::format("{}", fmt::join(options, " "));
}

CarriedVariations Variations::carried() const {
  return {rows, places, column_count(), varied, kind == Tracking::lyapunov, is_physical};
}

void Variations::restart(double t) {
  columns.assign(rows * column_count(), 0);
  for (std::size_t j = 0; j < std::min(places.size(), column_count()); ++j) columns[j * rows + places[j]] = 1;
  if (kind == Tracking::lyapunov) tilt(*this);
  stretches.assign(exponents, 0);
  weights.assign(is_physical ? rows : 0, 1);
  since = t;
  stage = after ? Stage::waiting : Stage::summing;
  if (is_physical) stage = Stage::unweighted;
}

void Variations::require(Tracking wanted) const {
  if (kind == wanted) return;
  throw Error(CONTACT_ERROR_NO_STATE, "that is not tracked; call contact_integrator_track with \"{}\" before the steps",
              tracking_names()[static_cast<std::size_t>(wanted)]);
}

void Variations::require_all_of(const Observer& observer) const {
  const auto require_entry = [this](Tracking wanted, std::size_t k, std::size_t count) {
    if (k == 0 || (kind == wanted && k <= count)) return;
    const std::string_view name = tracking_names()[static_cast<std::size_t>(wanted)];
    if (kind == wanted) throw Error(CONTACT_ERROR_FORMULA, "{0}[{1}] is beyond the last, {0}[{2}]", name, k, count);
    throw Error(CONTACT_ERROR_NO_STATE, "{0}[{1}] is not tracked; call contact_integrator_track with \"{0}\" first",
                name, k);
  };
  require_entry(Tracking::jacobian, observer.highest_of_jacobian(), columns.size());
  require_entry(Tracking::lyapunov, observer.highest_of_lyapunov(), exponents);
}

void Variations::pack_carried(double* row) const {
  for (const std::vector<double>* part : {&columns, &stretches, &weights})
    row = std::copy(part->begin(), part->end(), row);
}

void Variations::unpack_carried(const double* row) {
  for (std::vector<double>* part : {&columns, &stretches, &weights}) {
    std::copy_n(row, part->size(), part->begin());
    row += part->size();
  }
}

void Variations::pack(double* row) const {
  pack_carried(row);
  row += carried_size();
  row[0] = since;
  row[1] = static_cast<double>(stage);
}

void Variations::unpack(const double* row) {
  unpack_carried(row);
  since = row[packed_size() - 2];
  stage = stage_in(row);
}

}  // namespace contact
