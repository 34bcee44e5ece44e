#include "method_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <contact/contact.hpp>

#include "errors.hpp"
#include "values.hpp"

namespace cli {
namespace {

using OptionList = std::vector<contact::OptionHelp>;

constexpr std::size_t kHelpIndent = 16;
constexpr std::size_t kHelpWidth = 100;

OptionList options_of_integrator() { return contact::list_options("contact_integrator_create"); }
OptionList options_of_formula() { return contact::list_options("contact_hamiltonian_add_formula"); }

// A key such as box.u belongs with the option box.
bool has_key(const OptionList& options, std::string_view key) {
  const std::string_view name = key.substr(0, key.find('.'));
  return std::any_of(options.begin(), options.end(), [name](const auto& option) { return option.name == name; });
}

std::string keys_of(const OptionList& options) {
  std::string keys;
  for (const contact::OptionHelp& option : options) keys += (keys.empty() ? "" : ", ") + option.name;
  return keys;
}

// The text in indented lines, with the label in the margin of the first.
std::string paragraph(std::string_view label, std::string_view text) {
  std::string lines;
  for (; !text.empty(); label = "") {
    constexpr std::size_t kRoom = kHelpWidth - kHelpIndent;
    const std::string_view line = text.size() <= kRoom ? text : text.substr(0, text.rfind(' ', kRoom));
    lines += fmt::format("  {:{}} {}\n", label, kHelpIndent - 3, line);
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return lines;
}

std::string help_on(const OptionList& options) {
  std::string text;
  for (const contact::OptionHelp& option : options) {
    text += paragraph(option.name, option.meaning);
    text += paragraph("", fmt::format("Values: {}. Default: {}.", option.values, option.by_default));
  }
  return text;
}

}  // namespace

MethodOptions sort_options(const std::vector<std::string>& lists) {
  const OptionList of_integrator = options_of_integrator();
  const OptionList of_formula = options_of_formula();
  MethodOptions sorted;
  for (const auto& [key, value] : to_assignments("--options", lists)) {
    if (!has_key(of_integrator, key) && !has_key(of_formula, key)) {
      throw BadInput(R"(--options: unknown option "{}"; the integrator takes {}, and the formula takes {})", key,
                     keys_of(of_integrator), keys_of(of_formula));
    }
    (has_key(of_integrator, key) ? sorted.of_integrator : sorted.of_formula) += fmt::format("{}={} ", key, value);
  }
  return sorted;
}

std::string help_on_options() {
  return fmt::format("\nKeys of --options, for the integrator:\n{}\nKeys of --options, for all of H as one piece:\n{}",
                     help_on(options_of_integrator()), help_on(options_of_formula()));
}

}  // namespace cli
