// The table of all options. Parsing, messages, checkpoints, the command's help and docs/options.md all come from it.
//
// To add an option, give it a row in table.cpp, read it with Options::get where it takes effect, and build the target
// options_page, which writes docs/options.md again.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "options/owners.hpp"
#include "options/values.hpp"

namespace contact {

struct Option {
  // What holds if the option is not given.
  struct Default {
    std::string text;
    bool is_value;  // the text is read as if it had been given; otherwise it tells people what happens
  };

  // Whether the option changes the steps that are taken. A checkpoint stores those options of an integrator that do.
  // The others, such as backend, are given anew when it is loaded.
  enum class Plan : std::uint8_t { shaped, unchanged };

  std::string_view name;  // "box.VARIABLE" stands for every key that starts with "box."
  std::vector<OptionsOf> owners;
  OptionValues values;
  Default by_default;
  Plan plan;
  std::string_view help;

  // The option is refused unless one of these options is given too.
  std::vector<std::string_view> needs = {};  // NOLINT(*-redundant-member-init): rows may leave it out

  bool applies_to(OptionsOf owner) const;

  // The help, and then what the option needs.
  std::string explanation() const;
};

const std::vector<Option>& option_table();

// ---- The meanings of values that have no type elsewhere.

enum class Basis : std::uint8_t { chebyshev, bernstein };
enum class Splitting : std::uint8_t { automatic, as_given };
enum class SumsAs : std::uint8_t { automatic, loops, written_out };
enum class VariablesOf : std::uint8_t { all, physical };
enum class ZerosOf : std::uint8_t { any, rising, falling };

struct StepTolerance {
  bool is_automatic;
  double value;  // unless it is automatic
};

// ---- Limits, and the parts of defaults that depend on the problem. The table quotes them.

inline constexpr int kDefaultOrder = 6;
inline constexpr int kHighOrder = 8;  // it is quicker than the default at a tolerance below kNeedsHighOrder
inline constexpr double kNeedsHighOrder = 1e-8;
inline constexpr double kLeastTolerance = 1e-16;
inline constexpr std::size_t kAdamsSubsteps = 8;
inline constexpr std::size_t kMaxThreads = 1024;

}  // namespace contact
