// A Hamiltonian as the user gave it: the text of its pieces. Each plan reads the text into a graph of its own.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace contact {

class Hamiltonian {
 public:
  static constexpr std::int64_t kMaxDimension = 1'000'000;

  explicit Hamiltonian(std::int64_t n);

  // Refuses a formula that does not parse, and then changes nothing.
  void add_formula(std::string_view formula, std::string_view options);

  std::size_t dimension() const { return dimension_; }
  const std::vector<std::string>& formulas() const { return formulas_; }

 private:
  std::size_t dimension_;
  std::vector<std::string> formulas_;
};

}  // namespace contact
