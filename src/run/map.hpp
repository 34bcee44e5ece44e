// A list of contact maps that are applied to one state in turn: the object behind the handle contact_map. The maps are
// interpreted, since they are meant for changes of coordinates and not for long runs.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "backend/execute/kernel.hpp"
#include "run/state/parameters.hpp"
#include "run/state/record.hpp"
#include "symbolic/program.hpp"

namespace contact {

class Map {
 public:
  explicit Map(std::int64_t n) : dimension_(checked_dimension(n)) {}

  // If one of these throws, the map and the state z stay as they were.
  void add_formula(std::string_view kind, std::string_view formulas, std::string_view options);
  void add_map(const Map& next);
  void set_parameter(std::string_view name, double value);
  Conformal apply(double* z, std::int64_t length);

 private:
  struct Part {
    Part(std::shared_ptr<const Program> map, Parameters values);

    std::shared_ptr<const Program> program;
    Parameters parameters;
    std::unique_ptr<Replay> replay;
  };

  std::size_t dimension_;
  std::vector<Part> parts_;
  std::vector<double> slots_;
};

}  // namespace contact
