// From the formula and the flags to an integrator.
#pragma once

#include <contact/contact.hpp>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "arguments.hpp"
#include "console.hpp"
#include "reading/points.hpp"

namespace cli {

struct Start {
  double t = 0;
  std::string names;  // of variables and velocities, separated by ";"
  std::vector<double> values;
};

struct Problem {
  contact::Integrator integrator;  // with the parameters of --set, and a state of zeros
  Start start;                     // of --start
  std::map<std::string, Points> tables;
};

// Gives names that the start has besides those of --start and --vary. It is shown an integrator whose n may be too
// small.
using FurtherNames = std::function<std::vector<std::string>(const contact::Integrator&)>;

// `tolerance` is the value of that option, or "" if the command adds none to those of --options.
Problem make_problem(const Arguments& arguments, const std::string& tolerance, Console& console,
                     const FurtherNames& further_names = nullptr);

// Also makes sure that every parameter has a value.
void set_start(contact::Integrator& integrator, const Start& start);

// Whether the library has refused a start for its values, as where the mass matrix is singular, and not for its names.
bool is_of_the_values(const contact::Error& error);

// Why a start cannot give these names, or nothing if all are variables or velocities. The state may change.
std::optional<std::string> objection_to_start(contact::Integrator& integrator, const std::vector<std::string>& names);

// Whether the name is among the integrator's names of this kind, such as "parameters". An indexed name counts, so m is
// among them if m[1] is.
bool has_name(const contact::Integrator& integrator, const std::string& kind, std::string_view name);

}  // namespace cli
