// What the names in a formula mean. Every graph has a vocabulary, from which the parser reads names and the printer
// takes them. That of plain formulas holds only n, and its variables are x, u and p. A model adds names of its own.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace contact {

class Spline;      // spline.hpp
class Statements;  // formula/statements.hpp

// One name of a model's line "positions a, x[0:9]", which stands for one position or for an array of them.
struct Positions {
  std::string name;
  bool is_array = false;
  std::int64_t first = 1;  // the indices of an array
  std::int64_t last = 1;
  std::size_t place = 0;  // of the first of them among all positions, from 0

  std::string momentum() const { return "p_" + name; }
};

struct Vocabulary {
  explicit Vocabulary(std::size_t dimension) : n(dimension) {}

  // The names of the position and of the momentum with this index from 0, such as "x2", "p_a" or "p_y[7]".
  std::string position(std::size_t index) const;
  std::string momentum(std::size_t index) const;

  // The name of the variable at this place of a state.
  std::string variable(std::size_t place) const;

  // All the variables in a few words for a message, as in "x1 to x9, u, p1 to p9".
  std::string variables() const;

  // The number of arguments of the function with this name that the user has defined, or 0 if there is none.
  std::size_t arity_of(std::string_view name) const;

  // The value that the model gives to a parameter, such as "g" or "m[3]", until another is set.
  std::optional<double> default_of(std::string_view parameter) const;

  std::size_t n;
  std::shared_ptr<const Statements> model;                    // null without a model
  std::vector<Positions> positions;                           // in the order of the state; empty if they are called x
  std::map<std::string, double, std::less<>> defaults;        // "m[]" stands for all the elements of m
  std::map<std::string, double, std::less<>> sizes;           // the constants from which indices are computed
  std::map<std::string, std::size_t, std::less<>> functions;  // the user's own, each with its number of arguments
  std::map<std::string, std::shared_ptr<const Spline>, std::less<>> tables;  // those of them that are given by points
};

using SharedVocabulary = std::shared_ptr<const Vocabulary>;

inline SharedVocabulary plain_vocabulary(std::size_t n) { return std::make_shared<Vocabulary>(n); }

}  // namespace contact
