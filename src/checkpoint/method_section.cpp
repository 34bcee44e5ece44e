#include "checkpoint/method_section.hpp"

#include <algorithm>
#include <array>

#include "model/model.hpp"
#include "run/host/floating_point.hpp"
#include "symbolic/spline.hpp"

namespace contact {
namespace {

// The name under which a checkpoint stores each strategy.
constexpr std::array<std::pair<Strategy, std::string_view>, 7> kStrategies{{
    {Strategy::families, "families"},
    {Strategy::quadratic, "quadratic"},
    {Strategy::lift_rest, "lift_rest"},
    {Strategy::lift_all, "lift_all"},
    {Strategy::collocation, "collocation"},
    {Strategy::loops, "loops"},
    {Strategy::loops_lift_all, "loops_lift_all"},
}};

std::string flows_of(const Plan& plan) {
  std::string flows;
  for (const Piece& piece : plan.pieces) flows += (flows.empty() ? "" : "; ") + piece.flow;
  return flows;
}

Hamiltonian read_hamiltonian(CheckpointReader& file, const Hamiltonian* callbacks) {
  Hamiltonian hamiltonian(static_cast<std::int64_t>(file.integer()));
  std::vector<const Callback*> supplied;
  for (std::size_t i = 0; callbacks != nullptr && i < callbacks->parts().size(); ++i) {
    if (const std::optional<Callback>& callback = callbacks->parts()[i].callback) supplied.push_back(&*callback);
  }
  const auto mismatch = [&file](const std::string& reason) { return file.refusal(reason, CONTACT_ERROR_ARGUMENT); };
  if (callbacks != nullptr && callbacks->dimension() != hamiltonian.dimension()) {
    throw mismatch(
        fmt::format("it has n = {}, and the callbacks have n = {}", hamiltonian.dimension(), callbacks->dimension()));
  }

  std::size_t used = 0;
  for (std::size_t left = file.count(24); left > 0; --left) {
    const std::string kind = file.text();
    const std::string formula = file.text();
    const std::string options = file.text();
    if (kind == "formula") {
      hamiltonian.add_formula(formula, options);
    } else if (kind == "model") {
      file.expect(hamiltonian.parts().empty(), "model");
      hamiltonian = parse_model(formula, fmt::format("{} n={}", options, hamiltonian.dimension()));
    } else if (kind == "table") {
      const std::size_t points = file.count(2 * sizeof(double));
      std::vector<double> arguments = file.numbers(points);
      hamiltonian.add_table(formula, std::move(arguments), file.numbers(points), options);
    } else if (used == supplied.size() || supplied[used]->kind_name() != kind) {
      throw mismatch(
          fmt::format("its piece {} is a callback of the kind {}; pass a Hamiltonian with the same callbacks, in order",
                      hamiltonian.parts().size() + 1, excerpt(kind)));
    } else {
      hamiltonian.add_callback(*supplied[used++], options);
    }
  }
  if (used < supplied.size())
    throw mismatch(fmt::format("it has {} callbacks, and {} were given", used, supplied.size()));
  file.expect(!hamiltonian.parts().empty(), "Hamiltonian");
  return hamiltonian;
}

void write_part(CheckpointWriter& file, const Hamiltonian::Part& part) {
  const std::string_view kind_of_text = part.model_options ? "model" : "formula";
  file.text(part.callback ? part.callback->kind_name() : kind_of_text);
  file.text(part.formula);
  file.text(part.model_options.value_or(part.options));
}

// The tables are listed among the parts: after a model, which announces its own, and before all the others.
void write_hamiltonian(CheckpointWriter& file, const Hamiltonian& hamiltonian) {
  const auto& tables = hamiltonian.vocabulary()->tables;
  file.integer(hamiltonian.dimension());
  file.integer(hamiltonian.parts().size() + tables.size());
  auto part = hamiltonian.parts().begin();
  if (part->model_options) write_part(file, *part++);
  for (const auto& [name, table] : tables) {
    file.text("table");
    file.text(name);
    file.text("");
    file.integer(table->knots().size());
    file.numbers(table->knots());
    file.numbers(table->values());
  }
  for (; part != hamiltonian.parts().end(); ++part) write_part(file, *part);
}

Decisions read_decisions(CheckpointReader& file) {
  Decisions decisions;
  decisions.split_as_given = file.integer() != 0;
  const auto is_stored = [stored = file.text()](const auto& entry) { return entry.second == stored; };
  const auto* strategy = std::find_if(kStrategies.begin(), kStrategies.end(), is_stored);
  file.expect(strategy != kStrategies.end(), "strategy");
  decisions.strategy = strategy->first;
  const std::string name = file.text();
  for (const Scheme& scheme : all_schemes()) decisions.scheme = scheme.name == name ? &scheme : decisions.scheme;
  if (decisions.scheme == nullptr) {
    throw file.refusal(fmt::format("its scheme \"{}\" is not known here; use a newer libcontact", excerpt(name)));
  }
  decisions.reasons.resize(file.count(8));
  for (std::string& reason : decisions.reasons) reason = file.text();
  return decisions;
}

}  // namespace

void write_method(CheckpointWriter& file, const Method& method) {
  write_hamiltonian(file, *method.request().hamiltonian);
  file.text(method.request().options.text_for_plan());

  const Plan& plan = method.plan();
  file.integer(plan.split_as_given ? 1 : 0);
  const auto is_chosen = [&plan](const auto& entry) { return entry.first == plan.strategy; };
  file.text(std::find_if(kStrategies.begin(), kStrategies.end(), is_chosen)->second);
  file.text(plan.scheme->name);
  file.integer(plan.reasons.size());
  for (const std::string& reason : plan.reasons) file.text(reason);
  file.text(flows_of(plan));
}

std::shared_ptr<const Method> read_method(CheckpointReader& file, const Hamiltonian* callbacks,
                                          const Options& of_loading) {
  const DefaultFloatingPoint environment;
  const Hamiltonian hamiltonian = read_hamiltonian(file, callbacks);
  Options options(file.text(), OptionsOf::integrator);
  options.adopt(of_loading);
  Request request(hamiltonian, std::move(options));
  Plan plan = make_plan(hamiltonian, read_decisions(file));
  if (const std::string flows = file.text(); flows != flows_of(plan)) {
    plan.reasons.push_back(fmt::format("the checkpoint was written with other flows: {}", excerpt(flows)));
  }
  return std::make_shared<Method>(std::move(request), std::move(plan));
}

}  // namespace contact
