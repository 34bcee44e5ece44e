#include "run/state/parameters.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "error/error.hpp"
#include "formula/advice.hpp"

namespace contact {
namespace {

constexpr std::size_t kMostListed = 12;

std::string listed(const std::vector<std::string>& items) {
  const std::size_t shown = std::min(items.size(), kMostListed);
  const std::string text = fmt::format("{}", fmt::join(items.data(), items.data() + shown, ", "));
  return shown == items.size() ? text : fmt::format("{} and {} more", text, items.size() - shown);
}

std::string known_names(const Graph& graph) {
  return graph.parameters().empty() ? "it has none at all" : "it has " + listed(graph.parameters());
}

}  // namespace

Parameters::Parameters(const Graph& graph) : graph_(&graph), unset_(graph.parameters().size()) {
  values_.shared.assign(unset_, std::numeric_limits<double>::quiet_NaN());
  values_.each.resize(unset_);
  for (std::size_t i = 0; i < values_.shared.size(); ++i) {
    if (const std::optional<double> value = graph.vocabulary().default_of(graph.parameters()[i])) assign(i, &*value, 1);
  }
}

std::size_t Parameters::index_of(std::string_view name) const {
  const auto found = graph_->parameter_indices().find(std::string(name));
  if (found == graph_->parameter_indices().end()) {
    throw Error(CONTACT_ERROR_PARAMETER, "the Hamiltonian has no parameter \"{}\"; {}{}", excerpt(name),
                known_names(*graph_), advice_on_setting(name, *graph_));
  }
  return found->second;
}

void Parameters::set(std::string_view name, const double* values, std::size_t count) {
  // A size cannot be changed any more, but a caller may repeat the value that it has.
  const auto& sizes = graph_->vocabulary().sizes;
  const auto size = sizes.find(name);
  if (size != sizes.end() &&
      std::all_of(values, values + count, [size](double value) { return value == size->second; })) {
    return;
  }
  const std::size_t parameter = index_of(name);
  const double* bad = std::find_if(values, values + count, [](double value) { return !std::isfinite(value); });
  if (bad != values + count) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the parameter \"{}\" must be finite, but its value{} is {}", name,
                count == 1 ? "" : fmt::format(" for member {} (from 0)", bad - values), *bad);
  }
  assign(parameter, values, count);
}

void Parameters::set_array(std::string_view name, const double* values, std::int64_t length) {
  const std::string start = std::string(name) + "[";
  std::vector<std::pair<std::size_t, std::int64_t>> elements;  // the number of each parameter name[k], and its k
  std::int64_t highest = 0;
  for (std::size_t i = 0; i < values_.shared.size(); ++i) {
    const std::string& known = graph_->parameters()[i];
    if (known.compare(0, start.size(), start) != 0) continue;
    std::from_chars(known.data() + start.size(), known.data() + known.size(), elements.emplace_back(i, 0).second);
    highest = std::max(highest, elements.back().second);
  }
  if (elements.empty()) {
    throw Error(CONTACT_ERROR_PARAMETER, "the Hamiltonian has no indexed parameter \"{}\"; {}", excerpt(name),
                known_names(*graph_));
  }
  if (length != highest) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the length is {}, but the highest index of \"{}\" in H is {}", length, name,
                highest);
  }
  for (const auto& [parameter, index] : elements) {
    if (std::isfinite(values[index - 1])) continue;
    throw Error(CONTACT_ERROR_ARGUMENT, "the parameter \"{}[{}]\" must be finite, but its value is {}", name, index,
                values[index - 1]);
  }
  for (const auto& [parameter, index] : elements) assign(parameter, &values[index - 1], 1);
}

void Parameters::assign(std::size_t parameter, const double* values, std::size_t count) {
  std::vector<double>& each = values_.each[parameter];
  // A parameter that has once had a value for each member keeps that array, even if all the values are now equal. The
  // ensemble can then keep its kernel, and need not compile another.
  if (count == 1) {
    std::fill(each.begin(), each.end(), values[0]);
  } else {
    each.assign(values, values + count);
  }
  if (!is_set(parameter)) --unset_;
  values_.shared[parameter] = values[0];
}

std::vector<bool> Parameters::varying() const {
  std::vector<bool> varying;
  varying.reserve(values_.each.size());
  for (const std::vector<double>& each : values_.each) varying.push_back(!each.empty());
  return varying;
}

std::vector<double> Parameters::of_member(std::size_t member) const {
  std::vector<double> values(values_.shared.size());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = values_.of(i, member);
  return values;
}

std::string Parameters::describe() const {
  std::vector<std::string> items;
  for (std::size_t i = 0; i < values_.shared.size(); ++i) {
    const std::string& name = graph_->parameters()[i];
    if (!is_set(i)) {
      items.push_back(name + " (unset)");
    } else {
      items.push_back(values_.each[i].empty() ? fmt::format("{} = {}", name, values_.shared[i])
                                              : name + " (by member)");
    }
  }
  return items.empty() ? "" : fmt::format("parameters: {}\n", listed(items));
}

bool Parameters::is_set(std::size_t parameter) const { return !std::isnan(values_.shared[parameter]); }

void Parameters::refuse_unset() const {
  std::vector<std::string> names;
  std::string advice;
  for (std::size_t i = 0; i < values_.shared.size(); ++i) {
    if (is_set(i)) continue;
    const std::string& name = graph_->parameters()[i];
    names.push_back(fmt::format("\"{}\"", excerpt(name)));
    const std::string hint = advice_on_parameter(name, *graph_);
    if (advice.empty() && !hint.empty()) advice = fmt::format(". {} is not a variable: {}", names.back(), hint);
  }
  throw Error(CONTACT_ERROR_PARAMETER, "no value is set for the parameter{} {}; set {} before the first step{}",
              names.size() == 1 ? "" : "s", listed(names), names.size() == 1 ? "it" : "them", advice);
}

}  // namespace contact
