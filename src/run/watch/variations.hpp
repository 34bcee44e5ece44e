// What a run tracks: nothing, its Jacobian, or its Lyapunov exponents. For the last two, it carries variations δz of
// the state along, which are the columns of a matrix. sensitivity.hpp moves them, and frame.hpp finds the exponents.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "run/method/method.hpp"
#include "run/state/parameters.hpp"

namespace contact {

enum class Tracking : std::uint8_t { none, jacobian, lyapunov };

std::vector<std::string_view> tracking_names();

struct Variations {
  enum class Stage : std::uint8_t {
    unweighted,  // the frame waits for the first step, from which it gets its weights
    waiting,     // the run has not yet reached the time `after`
    summing,
  };

  Variations() = default;

  // The kind and the options are those that contact_integrator_track was given. The arrays stay empty.
  Variations(std::string_view of_kind, std::string_view options, const Method& method, const Parameters& parameters);

  // The options of Lyapunov exponents that differ from the defaults.
  std::string options_of_frame() const;

  std::size_t column_count() const { return kind == Tracking::jacobian ? rows + varied.size() : exponents; }

  // The same columns, for a kernel to carry.
  CarriedVariations carried() const;

  // Gives the arrays the values for a run that starts at the time t.
  void restart(double t);

  // Refuses a call that reads something else than is tracked.
  void require(Tracking wanted) const;

  // Refuses formulas that use a jacobian[k] or a lyapunov[k] which is not tracked.
  void require_all_of(const Observer& observer) const;

  // An ensemble packs all that changes into one row of numbers for each member. The row begins with the values that a
  // kernel can carry: the columns, the stretches and the weights.
  std::size_t carried_size() const { return columns.size() + stretches.size() + weights.size(); }
  std::size_t packed_size() const { return kind == Tracking::none ? 0 : carried_size() + 2; }
  void pack(double* row) const;
  void unpack(const double* row);
  void pack_carried(double* row) const;
  void unpack_carried(const double* row);
  Stage stage_in(const double* row) const { return static_cast<Stage>(row[packed_size() - 1]); }

  // What was asked for.
  Tracking kind = Tracking::none;
  std::size_t rows = 0;             // of each column, one for each component of the state
  std::vector<std::size_t> places;  // the rows that are tracked; the others stay 0
  std::vector<std::size_t> varied;  // the indices of the parameters that have a column in the Jacobian
  std::size_t exponents = 0;        // their number
  bool is_physical = false;
  std::optional<double> after;

  // What changes as the run goes.
  std::vector<double> columns;    // the variations, one after another
  std::vector<double> stretches;  // for each Lyapunov vector, the logarithm of its total growth
  std::vector<double> weights;    // of the rows, for physical variables
  double since = 0;
  Stage stage = Stage::summing;
};

}  // namespace contact
