#include "arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>

#include "errors.hpp"
#include "method_options.hpp"
#include "reading/text_file.hpp"
#include "version.hpp"

namespace cli {
namespace {

constexpr const char* kAbout =
    "Integrates a contact Hamiltonian H(x, u, p, t) that is given as a formula.\n"
    "For a system with friction, write its energy and add gamma*u.";
constexpr const char* kExamples = R"(Examples:
  contact explain "p^2/2 + (x^2-1)^2 + sigma*p^2*u"
  contact run "p^2/2 + x^2/2 + gamma*u" --set gamma=0.3 --start x=1,p=0 --until 20 --step 0.1
  contact run --model pendulum.txt --vary gamma=0:1:101 --start a=1 --until 20 --output ends.csv

"contact explain --help" and "contact run --help" list the flags.)";

bool is_long_flag(const std::string& word) { return word.size() > 2 && word.compare(0, 2, "--") == 0; }

bool is_flag(const std::string& word) { return is_long_flag(word) || word == "-h" || word == "-n"; }

// CLI11 would take a formula such as "-cos(x)" for flags, so it is shown the command and the flags alone.
struct Parted {
  std::vector<std::string> flags;
  std::vector<std::string> formulas;
};

Parted part(const std::vector<std::string>& words, const CLI::App& command) {
  Parted parted{{words.front()}, {}};
  for (auto word = words.begin() + 1; word != words.end(); ++word) {
    if (*word == "--") {
      parted.formulas.insert(parted.formulas.end(), word + 1, words.end());
      break;
    }
    if (!is_flag(*word)) {
      parted.formulas.push_back(*word);
      continue;
    }
    const std::string name = word->substr(0, word->find('='));
    const CLI::Option* flag = command.get_option_no_throw(name);
    if (flag == nullptr) throw BadInput(R"({0} has no flag {1}; see "contact {0} --help")", words.front(), name);
    parted.flags.push_back(name);
    if (flag == command.get_help_ptr()) continue;
    if (flag->get_expected_min() == 0) {
      if (name != *word) throw BadInput("{} takes no value", name);
      continue;
    }
    if (name != *word) {
      parted.flags.push_back(word->substr(name.size() + 1));
    } else if (word + 1 != words.end() && !is_long_flag(word[1])) {
      parted.flags.push_back(*++word);
    } else {
      throw BadInput("{} needs a value", name);
    }
  }
  return parted;
}

CLI::Option* add_value(CLI::App& command, const char* name, const char* type, std::optional<std::string>& value,
                       const char* help) {
  const auto keep = [&value, name](const CLI::results_t& given) {
    if (given.size() > 1) throw BadInput("{} is given twice", name);
    value = given.front();
    return true;
  };
  return command.add_option(name, keep, help)->type_name(type)->take_all();
}

void add_list(CLI::App& command, const char* name, const char* type, std::vector<std::string>& values,
              const char* help) {
  const auto keep = [&values](const CLI::results_t& given) {
    values = given;
    return true;
  };
  command.add_option(name, keep, help)->type_name(type)->take_all();
}

CLI::App& add_command(CLI::App& app, const char* name, const char* help, Arguments& arguments) {
  CLI::App& command = *app.add_subcommand(name, help);
  command.add_option("FORMULA", "H in terms of x, u, p and t (or x1, p1, x2...), or the text of a model");
  add_value(command, "--model", "FILE", arguments.model, "Read the model from this file, in place of FORMULA");
  add_list(command, "--table", "NAME=FILE", arguments.tables, "Define the function NAME by a file with two columns");
  add_list(command, "--set", "NAME=VALUE,...", arguments.set, "Set parameters, such as gamma=0.3,m[2]=1");
  add_list(command, "--options", "KEY=VALUE,...", arguments.options,
           "Choose the method, as in order=8 or tolerance=1e-8; see below");
  add_value(command, "--n,-n", "N", arguments.n,
            "The number of positions; by default the smallest that the formula allows");
  return command;
}

void add_run_flags(CLI::App& run, Arguments& arguments, std::optional<std::string>& until) {
  add_list(run, "--start", "NAME=VALUE,...", arguments.start,
           "The time t, the variables or the velocities at the start; the rest are 0");
  add_value(run, "--until", "TIME", until, "The time at which the run ends, which may lie before the start. Required");
  add_value(run, "--step", "SIZE", arguments.step, "Take steps of this size. By default the run chooses its own");
  add_value(run, "--tolerance", "ERROR", arguments.tolerance,
            "Check that the error of the whole run is within this, or fail");
  add_value(run, "--every", "INTERVAL", arguments.every,
            "The time between rows; by default --step, or else 200 to 500 rows");
  add_value(run, "--stop-when", "FORMULA", arguments.stop_when,
            "End the run at the first zero of this formula after the start");
  add_list(run, "--columns", "\"F1;F2\"", arguments.columns,
           "Write these formulas, in place of the state, H and log_conformal");
  add_value(run, "--section", "FORMULA", arguments.section,
            "Write a row at each zero of this formula, and no other rows");
  add_value(run, "--direction", "rising|falling", arguments.direction,
            "Keep only the zeros at which the formula of --section rises, or falls");
  add_value(run, "--after", "TIME", arguments.after,
            "Leave the run before this time out of the rows and the exponents");
  run.add_flag("--lyapunov", arguments.lyapunov, "Add the Lyapunov exponents of the physical variables, largest first");
  add_list(run, "--vary", "NAME=FIRST:LAST:COUNT", arguments.vary,
           "Sweep a parameter or a start over evenly spaced values. Repeat it for a grid");
  add_value(run, "--starts", "FILE", arguments.starts,
            "Run once for each row of this file, whose header names variables and parameters");
  add_value(run, "--threads", "COUNT", arguments.threads,
            "Use at most this many threads for a sweep; by default all cores");
  add_value(run, "--output", "FILE", arguments.output, "Write the rows to this file");
  add_value(run, "--checkpoint", "FILE", arguments.checkpoint,
            "Save the run here, so that the same command line goes on after a kill");
  run.footer("The columns are t, x, u, p, H and log_conformal. A number may be a constant such as pi/2.");
}

void check_run_flags(const Arguments& arguments) {
  if (arguments.step && arguments.tolerance) throw BadInput("give --step or --tolerance, not both");
  if (arguments.section && arguments.every) throw BadInput("give --section or --every, not both");
  if (const std::optional<std::string>& way = arguments.direction) {
    if (!arguments.section) throw BadInput("--direction chooses among the zeros of --section, which is missing");
    if (way != "rising" && way != "falling") throw BadInput(R"(--direction is "{}"; give rising or falling)", *way);
  }
  if (arguments.checkpoint && !arguments.output) {
    throw BadInput("--checkpoint needs --output, since a later run cannot finish what went to standard output");
  }
}

std::map<std::string, std::string> flags_of(const CLI::App& command) {
  std::map<std::string, std::string> flags;
  for (const CLI::Option* flag : command.get_options()) {
    if (flag->count() == 0) continue;
    const std::string values = flag->get_expected_min() == 0 ? "" : fmt::to_string(fmt::join(flag->results(), "\n"));
    if (values.empty() && flag->get_type_name() == "FILE") throw BadInput("{} needs a value", flag->get_name());
    flags[flag->get_name()] = values;
  }
  return flags;
}

std::string read_model(const std::string& path, const std::vector<std::string>& formulas) {
  if (!formulas.empty())
    throw BadInput(R"("{}" is one word too many; give a formula or --model, not both)", formulas[0]);
  std::string text = read_text(TextFile(path));
  text.erase(text.find_last_not_of(" \t\n") + 1);
  if (text.empty()) throw BadInput("{} is empty", path);
  return text;
}

std::string only_formula(const std::vector<std::string>& formulas) {
  if (formulas.empty()) throw BadInput(R"(the formula is missing; give H in quotes, such as "p^2/2 + x^2/2 + 0.1*u")");
  if (formulas.size() > 1) {
    throw BadInput(R"("{}" is one word too many; put the formula in quotes, and commas between values)", formulas[1]);
  }
  return formulas.front();
}

}  // namespace

Arguments parse_arguments(const std::vector<std::string>& words) {
  Arguments arguments;
  std::optional<std::string> until;
  CLI::App app(kAbout, "contact");
  app.get_formatter()->column_width(32);
  app.set_help_flag("-h,--help", "Print this help");
  app.set_version_flag("--version", kVersion)->description("Print the version, and what this build has");
  CLI::App& explain = add_command(app, "explain", "Print the equations of motion, and the method for them", arguments);
  CLI::App& run = add_command(app, "run", "Integrate, and write CSV", arguments);
  add_run_flags(run, arguments, until);
  app.footer(kExamples);

  if (words.empty()) throw BadInput("a command is missing\n\n{}", kExamples);
  const std::string& first = words.front();
  if (first == "-h" || first == "--help" || first == "--version") {
    arguments.text = first == "--version" ? app.version() : app.help();
    return arguments;
  }
  if (first != "explain" && first != "run") {
    throw BadInput(R"("{}" is no command; begin with explain or run, or see "contact --help")", first);
  }

  Parted parted = part(words, first == "run" ? run : explain);
  std::reverse(parted.flags.begin(), parted.flags.end());  // as CLI11 takes them
  try {
    app.parse(parted.flags);
  } catch (const CLI::CallForHelp&) {
    arguments.text = (first == "run" ? run : explain).help("contact") + help_on_options();
    return arguments;
  } catch (const CLI::ParseError& error) {
    throw BadInput("{}", error.what());
  }

  arguments.flags = flags_of(first == "run" ? run : explain);
  arguments.formula = arguments.model ? read_model(*arguments.model, parted.formulas) : only_formula(parted.formulas);
  arguments.command = first == "run" ? Arguments::Command::run : Arguments::Command::explain;
  if (first == "run" && !until) throw BadInput("--until is missing; give the time at which the run ends");
  check_run_flags(arguments);
  arguments.until = until.value_or("");
  return arguments;
}

}  // namespace cli
