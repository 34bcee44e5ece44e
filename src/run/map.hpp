// A product of contact maps that stand alone. It is interpreted: it is for changes of coordinates, not for long runs.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "backend/execute/replay.hpp"
#include "run/state/parameters.hpp"
#include "run/state/record.hpp"

namespace contact {

class Map {
 public:
  explicit Map(std::int64_t n) : dimension_(checked_dimension(n)) {}

  // Each changes nothing if it refuses.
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
