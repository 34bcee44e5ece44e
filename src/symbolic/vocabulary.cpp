#include "symbolic/vocabulary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "error/text.hpp"

namespace contact {

std::string Vocabulary::position(std::size_t index) const {
  if (positions.empty()) return n == 1 ? "x" : fmt::format("x{}", index + 1);
  const auto is_before = [index](const Positions& named) { return named.place <= index; };
  const Positions& named = *(std::partition_point(positions.begin(), positions.end(), is_before) - 1);
  if (!named.is_array) return named.name;
  return fmt::format("{}[{}]", named.name, named.first + static_cast<std::int64_t>(index - named.place));
}

std::string Vocabulary::momentum(std::size_t index) const {
  return positions.empty() ? "p" + position(index).substr(1) : "p_" + position(index);
}

std::string Vocabulary::variable(std::size_t place) const {
  if (place == n) return "u";
  return place < n ? position(place) : momentum(place - n - 1);
}

std::string Vocabulary::variables() const {
  const auto listed = [this](std::size_t offset) {
    std::string text;
    for (std::size_t i = 0; i < std::max<std::size_t>(positions.size(), 1); ++i) {
      const std::size_t first = positions.empty() ? 0 : positions[i].place;
      const std::size_t last = (i + 1 < positions.size() ? positions[i + 1].place : n) - 1;
      text += (i == 0 ? "" : ", ") + variable(offset + first) + (last == first ? "" : " to " + variable(offset + last));
    }
    return excerpt(text);
  };
  return fmt::format("{}, u, {}", listed(0), listed(n + 1));
}

std::size_t Vocabulary::arity_of(std::string_view name) const {
  const auto found = functions.find(name);
  return found == functions.end() ? 0 : found->second;
}

std::optional<double> Vocabulary::default_of(std::string_view parameter) const {
  if (defaults.empty()) return std::nullopt;
  auto found = defaults.find(parameter);
  if (found == defaults.end() && parameter.back() == ']') {
    found = defaults.find(std::string(parameter.substr(0, parameter.find('['))) + "[]");
  }
  return found == defaults.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace contact
