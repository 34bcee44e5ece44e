#include "plan/sums/looped_lifts.hpp"

#include <algorithm>

#include "error/error.hpp"
#include "geometry/classes.hpp"
#include "plan/split/lifted_pieces.hpp"
#include "plan/sums/looped_solve.hpp"
#include "symbolic/derivative.hpp"

namespace contact {
namespace {

Tableau tableau_of(Lift::Method method, int order) {
  switch (method) {
    case Lift::Method::gauss: return gauss_tableau(static_cast<std::size_t>(order / 2));
    case Lift::Method::verlet: return trapezoidal_tableau();
    case Lift::Method::symplectic_euler:
    case Lift::Method::euler: return euler_tableau();
    case Lift::Method::rk4: return rk4_tableau();
    default: throw Error(CONTACT_ERROR_UNSUPPORTED, "lift={} needs the dense Jacobian of its steps", name_of(method));
  }
}

// Writes one step. A stage is the row (x, u, P, μ), and so are its rates.
class LiftWriter {
 public:
  LiftWriter(LoopWriter& writer, const Piece& piece)
      : writer_(writer),
        graph_(writer.graph()),
        piece_(piece),
        tableau_(piece.tableau),
        h_(*piece.hamiltonian),
        is_strict_(belongs(h_, Class::strict)),
        n_(writer.atoms().n),
        width_(2 * n_ + 2),
        stages_(tableau_.b.size()),
        rates_(reserve(stages_ * width_)),
        clock_(reserve(1)),
        scale_(reserve(1)),
        size_of_action_(reserve(1)) {
    solve_.guess = reserve(stages_ * width_);
    solve_.unknowns = reserve(stages_ * width_);
    solve_.next = reserve(stages_ * width_ + room_for_checks());
  }

  LoopRoutine routine() {
    LoopRoutine routine;
    for (std::size_t stage = 0; stage < stages_; ++stage) {
      const std::size_t guess = solve_.guess + stage * width_;
      routine.emplace_back(Combination{guess, width_ - 1, {0}, {one()}});
      routine.emplace_back(Assignment{{guess + width_ - 1}, {one()}});
    }

    // If H is free of u, the stages do not depend on it, and u is a quadrature at the end.
    for (std::size_t stage = 0; stage < stages_; ++stage) write_rates(solve_.body, stage, !is_strict_);
    for (std::size_t stage = 0; stage < stages_; ++stage) write_next(stage);
    const Expr zero = graph_.constant(0);
    const Expr size_of_action = is_strict_ ? zero : writer_.slot(size_of_action_);
    finish_solve(solve_, writer_.program(), piece_.text, stages_,
                 {{n_, zero}, {1, size_of_action}, {n_, zero}, {1, zero}});
    routine.emplace_back(solve_);

    std::vector<Statement> end;
    for (std::size_t stage = 0; stage < stages_; ++stage) write_rates(end, stage, true);
    end.emplace_back(advanced(0, 0, 0, width_ - 1, tableau_.b));
    if (!is_strict_) {
      const std::size_t factor = writer_.factor_address();
      end.emplace_back(advanced(factor, solve_.guess + width_ - 1, width_ - 1, 1, tableau_.b));
      end.emplace_back(Assignment{{factor}, {1 / writer_.slot(factor)}});
      end.emplace_back(Combination{n_ + 1, n_, {n_ + 1}, {writer_.slot(factor)}});
    }
    routine.insert(routine.end(), end.begin(), end.end());
    return routine;
  }

 private:
  std::size_t reserve(std::size_t count) { return writer_.program().reserve(count); }
  Expr one() const { return graph_.constant(1); }
  Expr tau() const { return graph_.symbol(role::duration); }

  // target = start + τ·Σ weights[j]·rates[j], for `count` places of the row from `first` on. The start is added last,
  // so that the sum is rounded to its size only once.
  Combination advanced(std::size_t target, std::size_t start, std::size_t first, std::size_t count,
                       const Weights& weights) const {
    Combination combination{target, count, {}, {}};
    for (std::size_t j = 0; j < weights.size(); ++j) combination.add(weights[j] * tau(), rates_ + j * width_ + first);
    combination.add(one(), start);
    return combination;
  }

  void write_next(std::size_t stage) {
    const std::size_t half = n_ + 1;
    const std::size_t next = solve_.next + stage * width_;
    solve_.body.emplace_back(advanced(next, solve_.guess, 0, half, tableau_.a[stage]));
    solve_.body.emplace_back(advanced(next + half, solve_.guess + half, half, half, adjoint_row(tableau_, stage)));
  }

  // x' = H_p,   u' = p·H_p − H,   P' = −μH_x,   μ' = μH_u,   all at p = P/μ.
  // The chain rule takes each derivative of H through the atoms of the model.
  void write_rates(std::vector<Statement>& out, std::size_t stage, bool with_action) {
    const std::size_t base = solve_.unknowns + stage * width_;
    const std::size_t rates = rates_ + stage * width_;
    const Expr mu = is_strict_ ? one() : writer_.slot(base + width_ - 1);
    out.emplace_back(Combination{rates, width_, {}, {}});

    // Only a piece that is affine in p goes on through a pole, where μ changes its sign.
    const Expr time = graph_.symbol(role::time) + tableau_.c[stage] * tau();
    out.emplace_back(Assignment{{clock_, scale_}, {time, 1 / (piece_.prolonged ? mu : positive(mu))}});
    StateReader reader(writer_, out, base, writer_.slot(clock_), is_strict_ ? one() : writer_.slot(scale_));
    const Expr h_u = derivative(h_, h_.graph().symbol(role::action));
    const bool with_euler = with_action && !piece_.prolonged;
    reader.will_need(with_euler ? Vector{h_} : Vector{h_u});

    Vector eulers;
    Vector shares;  // of each atom in H, which tell how large the round-off of H is
    const std::vector<Atoms::Atom>& atoms = writer_.atoms().all;
    for (std::size_t i = 0; i < atoms.size(); ++i) {
      const Expr slope = derivative(h_, atoms[i].symbol);
      if (slope.is(0) || !atoms[i].symbol.depends_on(role::state)) continue;
      const Expr weight = reader.value(slope);
      eulers.push_back(weight * reader.push(i, {-mu * weight, mu * weight, weight}, rates, with_euler));
      shares.push_back(abs(slope * atoms[i].symbol));
    }
    const std::size_t mu_rate = rates + width_ - 1;
    if (!h_u.is(0)) {
      const Expr rate = writer_.slot(mu_rate) + mu * reader.value(h_u);
      out.emplace_back(Assignment{{mu_rate}, {rate}});
    }
    if (!with_action) return;

    // If H is affine in p, then p·H_p − H is −H at p = 0. That form loses no digits near a pole.
    StateReader at_rest(writer_, out, base, writer_.slot(clock_), graph_.constant(0));
    const Vector values = (with_euler ? reader : at_rest).values({h_, sum(h_.graph(), shares)});
    const Expr euler = sum(graph_, eulers);
    out.emplace_back(
        Assignment{{rates + n_, size_of_action_}, {euler - values[0], abs(tau()) * (abs(euler) + values[1])}});
  }

  LoopWriter& writer_;
  Graph& graph_;
  const Piece& piece_;
  const Tableau& tableau_;
  Expr h_;
  bool is_strict_;
  std::size_t n_;
  std::size_t width_;
  std::size_t stages_;
  std::size_t rates_;
  std::size_t clock_;  // the stages read t and 1/μ from fixed slots, so that they share the bodies of their passes
  std::size_t scale_;
  std::size_t size_of_action_;  // the size of the terms that cancel in the change of u
  Solve solve_;
};

}  // namespace

Piece looped_lift_piece(Expr hamiltonian, const Lift& lift, int order) {
  if ((is_strict(lift.method) && !belongs(hamiltonian, Class::strict)) ||
      (is_prolonged(lift.method) && !belongs(hamiltonian, Class::prolonged))) {
    throw Error(CONTACT_ERROR_UNSUPPORTED, "lift={} does not fit the piece as it is written", name_of(lift.method));
  }
  Graph& model = hamiltonian.graph();
  Piece piece = described_lift(hamiltonian, lift, order);
  piece.tableau = tableau_of(lift.method, static_cast<int>(piece.order));
  piece.image = coordinates(model);
  if (belongs(hamiltonian, Class::strict)) return piece;
  piece.image.factor = LoopWriter::factor_symbol(model);
  piece.image = counting_pole(piece.image, model.symbol(role::duration));
  return piece;
}

LoopRoutine looped_lift(LoopWriter& writer, const Piece& piece) { return LiftWriter(writer, piece).routine(); }

}  // namespace contact
