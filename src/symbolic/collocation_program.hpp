// The step program of a collocation method. Like the other step programs, it holds arithmetic alone.
//
// A collocation step has several stages, and does the same arithmetic at each of them. So an expression here stands for
// all the stages at once. A variable either has a value for each stage, or a single value. Only a "crossing" combines
// values of different stages, as the sum y + Σ a_ij·f_j does. The back end is then free to put either the stages or the
// members of an ensemble side by side in its vectors.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "symbolic/program.hpp"

namespace contact {

inline constexpr std::size_t kMostStages = 8;

struct Crossing {
  enum class Kind : std::uint8_t {
    mix,       // at stage i: base + Σ_j w_ij·of_j
    previous,  // at stage i: of_(i−1), and base at the first stage
    total,     // the single value Σ_j w_j·of_j
    largest,   // the single value max_j of_j, where no of_j may be NaN
  };
  bool gives_stages() const { return kind == Kind::mix || kind == Kind::previous; }

  Kind kind = Kind::mix;
  std::size_t weights = 0;  // an index into CollocationProgram::weights
  Expr of;
  Expr base;
};

// Gives all its targets their values at once. A target is a variable, or an expression that is computed here so that
// later routines need not compute it again.
struct StageRoutine {
  void assign(Expr target, Expr value) {
    targets.push_back(target);
    values.push_back(value);
  }

  Vector targets;
  Vector values;
  Vector given;              // the expressions that earlier routines have computed for this one
  std::optional<Expr> mask;  // if set, only the members in which this variable is positive are changed
  bool repeats = false;      // whether it runs again and again, for as long as the mask of any member is positive
};

// The routines of a program. A step of a given size runs begin_step, iterate and end_step. A step whose size the kernel
// chooses runs aim, begin_attempt, iterate and judge. If a member is still `pending` after that, then take_care,
// iterate and the last routine run once more.
enum class Job : std::uint8_t {
  resize,  // computes what depends only on h and the parameters
  begin_step,
  iterate,
  take_care,
  end_step,
  prepare,  // computes what depends only on the parameters
  aim,
  begin_attempt,
  judge,
};
inline constexpr std::size_t kJobsOfFixedSteps = 5;

// The variables through which the routines and their caller talk to each other. All have a single value.
enum class Port : std::uint8_t {
  h,        // the size of the step
  t,        // the time at its start
  live,     // 1 for a member that is to take steps, and 0 for a spare one
  pending,  // positive while the member's step is neither taken nor rejected

  // The others are only for steps that the kernel chooses.
  tolerance,
  t_end,
  limit,          // the longest step that is allowed
  budget,         // how many more steps the member may take
  watch,          // the member pauses once it is no farther than this from t_end
  origin,         // the time is origin + rest, where rest is what rounding has dropped
  rest,           //
  origin_before,  // the same at the start of the last step
  rest_before,    //
  next,           // these four are the numbers of the same names in run/tolerance/pace.hpp
  ideal,          //
  longest,        //
  scale,          //
  rejections,     // of the present step
  halt,           // a Halt
};
inline constexpr std::size_t kPorts = static_cast<std::size_t>(Port::halt) + 1;

// Why a member that chooses its own steps needs the attention of the caller.
enum class Halt : std::uint8_t {
  none,
  paused,   // its last step has used up the budget, or has passed the watch
  arrived,  // its last step has ended at t_end
  gave_up,  // it has found no step that it can vouch for, and stands at the end of the one before
};

struct CollocationProgram {
  Expr port(Port name) const { return ports[static_cast<std::size_t>(name)]; }
  bool chooses_steps() const { return routines.size() > kJobsOfFixedSteps; }

  // The same step written out, which solves its equations by Newton's method where iteration fails. It owns the graph.
  Program written_out;

  bool reads_time = false;
  std::size_t stages = 0;
  std::vector<std::vector<double>> weights;                  // a matrix row by row, or one weight for each stage
  std::vector<std::pair<Expr, std::vector<double>>> tables;  // the symbols that have a fixed number for each stage
  Vector staged;                                             // the variables that have a value for each stage
  ExprMap<Crossing> crossings;                               // by the symbol that stands for the result

  Vector parameters;
  Vector inputs;       // further variables that the caller sets
  Vector kept;         // the kept slots, in the order of `written_out`
  Vector kept_before;  // their values at the start of the last step that the kernel has chosen
  Vector noise;        // the rounding noise of each component of the state in that step, or 0 if it did not matter
  std::array<Expr, kPorts> ports;
  std::vector<StageRoutine> routines;  // by their Job
};

}  // namespace contact
