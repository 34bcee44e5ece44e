#include "support/numeric.hpp"

#include <Eigen/Core>
#include <array>
#include <cmath>
#include <stdexcept>

#include "formula/formula.hpp"
#include "symbolic/derivative.hpp"

namespace contact::testing {
namespace {

using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

// α = du − p·dx, as the row (−p, 1, 0).
Eigen::RowVectorXd contact_form(const State& z) {
  const auto n = static_cast<Eigen::Index>(z.size() / 2);
  Eigen::RowVectorXd alpha = Eigen::RowVectorXd::Zero(2 * n + 1);
  alpha.head(n) = -Eigen::Map<const Eigen::RowVectorXd>(z.data() + n + 1, n);
  alpha(n) = 1;
  return alpha;
}

}  // namespace

double value_at(const Problem& problem) {
  Graph graph(static_cast<std::size_t>(problem.n()));
  return FunctionOf<double>({parse_formula(graph, problem.formula)}, problem.parameters)(problem.z0, problem.t0)[0];
}

double value_of(const std::string& formula, Problem at) {
  at.formula = formula;
  return value_at(at);
}

std::string flows_of(const std::string& formula, std::int64_t n, const std::string& options) {
  std::string flows;
  for (const Piece& piece : plan_of({formula}, n, options).pieces) flows += (flows.empty() ? "" : ", ") + piece.flow;
  return flows;
}

Plan plan_of(const std::vector<std::string>& pieces, std::int64_t n, const std::string& options) {
  Hamiltonian hamiltonian(n);
  for (const std::string& piece : pieces) {
    const auto [formula, piece_options] = formula_and_options(piece);
    hamiltonian.add_formula(formula, piece_options);
  }
  return make_plan(hamiltonian, Options(options, OptionsOf::integrator));
}

double contact_defect(const State& z, const State& image, const std::vector<double>& jacobian_by_rows, double c) {
  const auto size = static_cast<Eigen::Index>(z.size());
  const Eigen::Map<const Matrix> jacobian(jacobian_by_rows.data(), size, size);
  const Eigen::RowVectorXd alpha = contact_form(image);
  return (alpha * jacobian - c * contact_form(z)).norm() / (alpha.norm() * jacobian.norm());
}

double contact_defect(const std::function<Outcome(const State&)>& map, const State& z) {
  constexpr std::array kWeights{4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
  constexpr double kSpacing = 1.0 / 256;
  std::vector<double> jacobian(z.size() * z.size());
  for (std::size_t j = 0; j < z.size(); ++j) {
    for (std::size_t k = 0; k < kWeights.size(); ++k) {
      const auto shifted = [&](double sign) {
        State start = z;
        start[j] += sign * static_cast<double>(k + 1) * kSpacing;
        return map(start).z;
      };
      const State above = shifted(1);
      const State below = shifted(-1);
      for (std::size_t i = 0; i < z.size(); ++i) {
        jacobian[i * z.size() + j] += kWeights[k] * (above[i] - below[i]) / kSpacing;
      }
    }
  }
  const Outcome image = map(z);
  return contact_defect(z, image.z, jacobian, image.sign * std::exp(image.log_factor));
}

double contact_defect(const Plan& plan, const Problem& problem, double h) {
  const Vector symbols = as_state(coordinates(*plan.program.graph));
  std::vector<FunctionOf<double>> flows;  // each gives the image, the conformal factor and the Jacobian
  for (const Piece& piece : plan.pieces) {
    Vector roots = as_state(piece.image);
    roots.push_back(piece.image.factor * exp(piece.image.log_factor));
    for (const Expr component : as_state(piece.image)) {
      for (const Expr entry : gradient(component, symbols)) roots.push_back(entry);
    }
    flows.emplace_back(roots, problem.parameters);
  }

  const auto size = static_cast<Eigen::Index>(symbols.size());
  State z = problem.z0;
  Matrix jacobian = Matrix::Identity(size, size);
  double c = 1;
  bool has_moved = false;
  for (const Call& call : plan.program.calls) {
    if (call.routine >= flows.size()) continue;  // it keeps the books, and is no flow
    has_moved = true;
    const std::vector<double> values =
        flows[call.routine](z, problem.t0 + static_cast<double>(call.offset) * h, static_cast<double>(call.weight) * h,
                            static_cast<double>(call.second_weight) * h);
    z.assign(values.begin(), values.begin() + size);
    c *= values[symbols.size()];
    jacobian = Eigen::Map<const Matrix>(values.data() + size + 1, size, size) * jacobian;
  }
  if (!has_moved) throw std::logic_error("the plan calls no flow, so there is no defect to measure");
  return contact_defect(problem.z0, z, {jacobian.data(), jacobian.data() + jacobian.size()}, c);
}

}  // namespace contact::testing
