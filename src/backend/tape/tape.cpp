#include "backend/tape/tape.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <unordered_set>

#include "error/error.hpp"
#include "symbolic/elementary_rules.hpp"

namespace contact {
namespace {

using Index = std::uint32_t;

// The operands of an instruction, and its kind.
using Signature = std::array<Index, 4>;

struct SignatureHash {
  std::size_t operator()(const Signature& s) const noexcept {
    std::size_t hash = 0;
    for (const Index word : s) hash = hash * 0x100000001B3U + word;
    return hash;
  }
};

// Up to this exponent, a whole or half-integer power is computed by multiplications and at most one square root.
constexpr double kMaxChainedPower = 64;

// How long an operation takes to give its result, in units of one multiplication.
int latency_of(Code code) {
  switch (code) {
    case Code::negate:
    case Code::abs: return 0;
    case Code::reciprocal:
    case Code::root: return 4;
    case Code::elementary:
    case Code::elementary_of_two:
    case Code::call: return 15;
    default: return 1;
  }
}

bool is_root_of_square(Expr e) {
  const auto [base, exponent] = as_power(e);
  return std::abs(exponent) == 0.5 && as_power(base).second == 2;
}

// If the product has the factor a/sqrt(a²) or sqrt(a²)/a, returns a. Formulas write the sign of a in this way, and the
// tape makes such a product 0 at a = 0.
std::optional<Expr> signed_in(Expr product) {
  const Vector factors = flatten(product, Op::mul);
  for (const Expr root : factors) {
    if (!is_root_of_square(root)) continue;
    const std::pair other(root[0][0], -2 * root[1].value());
    if (std::any_of(factors.begin(), factors.end(), [&](Expr e) { return as_power(e) == other; })) return other.first;
  }
  return std::nullopt;
}

// Notes which kinds of root occur among the nodes, so that only the tapes which need a guard get one.
struct Roots {
  explicit Roots(const Vector& nodes) {
    for (const Expr e : nodes) {
      const bool has_edge = is_function_with(&FunctionRules::edge, e);
      const bool is_root = e.op() == Op::pow && !(e[1].is_constant() && is_whole(e[1].value()));
      free_of_state = free_of_state || ((has_edge || is_root) && !e.depends_on(role::state));
      of_squares = of_squares || is_root_of_square(e);
    }
  }

  bool free_of_state = false;  // a root, or a function such as asin, of something that is free of the state
  bool of_squares = false;
};

class Lowering {
 public:
  Lowering(Aim aim, Roots has_roots) : aim_(aim), has_roots_(has_roots) {}

  // Notes that several operations read this value.
  void mark_as_shared(Index i) {
    if (aim_ == Aim::throughput) kept_whole_.insert(i);
  }

  Index input(Expr e) {
    Instruction instruction;
    instruction.code = Code::input;
    instruction.on_state = e.depends_on(role::state);
    instruction.operands[0] = static_cast<Index>(tape_.inputs.size());
    tape_.inputs.push_back(e);
    return append(instruction);
  }

  Index operation(Expr e, const ExprMap<Index>& lowered) {
    const auto operand = [&](std::size_t i) { return lowered.at(e[i]); };
    switch (e.op()) {
      case Op::add: return add(operand(0), operand(1));
      case Op::mul: {
        // Arithmetic on expressions never writes a·1. A flow does, to keep the factors of a together.
        if (e[1].is(1)) return *kept_whole_.insert(operand(0)).first;
        const Index product = e[0].is(-1) ? negate(operand(1)) : multiply(operand(0), operand(1));
        const std::optional<Expr> a = has_roots_.of_squares ? signed_in(e) : std::nullopt;
        if (!a || lowered.count(*a) == 0) return product;
        return emit(Code::select, {emit(Code::abs, {lowered.at(*a)}), product, lowered.at(*a)});
      }
      case Op::pow:
        // sqrt(a²) becomes |a|. The square underflows long before a does, and sqrt(a²) + a would then be negative.
        if (e[1].is(0.5) && is_root_of_square(e) && lowered.count(e[0][0]) != 0) {
          return emit(Code::abs, {lowered.at(e[0][0])});
        }
        if (e[1].is_constant() && is_whole(2 * e[1].value()) && std::abs(e[1].value()) <= kMaxChainedPower) {
          return half_power(operand(0), static_cast<int>(2 * e[1].value()));
        }
        return emit(Code::elementary_of_two, {operand(0), operand(1)}, Elementary::pow);
      case Op::elementary:
        if (const auto value = composed(e.function(), operand(0), operand(e.arity() - 1), *this)) return *value;
        if (e.arity() == 2) return emit(Code::elementary_of_two, {operand(0), operand(1)}, e.function());
        return elementary(e.function(), operand(0));
      case Op::abs: return emit(Code::abs, {operand(0)});
      case Op::positive: return emit(Code::positive, {operand(0)});
      case Op::select: return emit(Code::select, {operand(0), operand(1), operand(2)});
      case Op::argument: return part_of_call(e, Code::argument, {operand(0), operand(1)});
      case Op::call: return part_of_call(e, Code::call, {operand(0)});
      case Op::result: return part_of_call(e, Code::result, {operand(0)});
      case Op::symbol: throw Error(CONTACT_ERROR_INTERNAL, "a symbol is no input of its tape");
      case Op::constant: break;
    }
    return constant(e.value());
  }

  // Drops what no output needs, such as the products that were fused.
  Tape finish(std::vector<Index> outputs) {
    std::vector<bool> needed(tape_.instructions.size());
    for (const Index output : outputs) needed[output] = true;
    for (std::size_t i = needed.size(); i-- > 0;) {
      const Instruction& instruction = tape_.instructions[i];
      for (std::size_t k = 0; needed[i] && k < arity(instruction.code); ++k) needed[instruction.operands[k]] = true;
    }
    Tape tape{std::move(tape_.inputs), {}, std::move(outputs)};
    std::vector<Index> moved(needed.size());
    for (std::size_t i = 0; i < needed.size(); ++i) {
      if (!needed[i]) continue;
      moved[i] = static_cast<Index>(tape.instructions.size());
      Instruction& instruction = tape.instructions.emplace_back(tape_.instructions[i]);
      for (std::size_t k = 0; k < arity(instruction.code); ++k) {
        instruction.operands[k] = moved[instruction.operands[k]];
      }
    }
    for (Index& output : tape.outputs) output = moved[output];
    return tape;
  }

 private:
  template <class Value, class Operations>
  friend std::optional<Value> contact::composed(Elementary function, Value a, Value b, Operations& with);

  Index abs(Index a) { return emit(Code::abs, {a}); }
  Index reciprocal(Index a) { return emit(Code::reciprocal, {a}); }
  Index select(Index test, Index then, Index otherwise) { return emit(Code::select, {test, then, otherwise}); }

  Index append(const Instruction& instruction) {
    int start = 0;
    for (std::size_t k = 0; k < arity(instruction.code); ++k) start = std::max(start, ready_[instruction.operands[k]]);
    ready_.push_back(instruction.on_state ? start + latency_of(instruction.code) : 0);
    tape_.instructions.push_back(instruction);
    return static_cast<Index>(tape_.instructions.size() - 1);
  }

  Index emit(Code code, std::array<Index, 3> operands, Elementary function = Elementary::exp) {
    const Index kind = static_cast<Index>(code) << 8U | static_cast<Index>(function);
    const auto [entry, is_new] = emitted_.emplace({operands[0], operands[1], operands[2], kind});
    if (is_new) {
      Instruction instruction{code, function, false, operands, 0};
      for (std::size_t k = 0; k < arity(code); ++k) instruction.on_state |= at(operands[k]).on_state;
      entry->second = append(instruction);
    }
    return entry->second;
  }

  Index constant(double value) {
    Instruction instruction;
    instruction.value = value;
    return append(instruction);
  }

  // Tables of coefficients are filled by the vector functions, whose sine or cosine may exceed 1 in the last place.
  // Then sqrt(1 − cos(t)) would have no value. So if the tape has such a root, the value is clamped to [−1, 1].
  Index elementary(Elementary function, Index a) {
    const Index value = emit(Code::elementary, {a}, function);
    if (!has_roots_.free_of_state || at(a).on_state || !rules_of(function).stays_within_one) return value;
    const Index one = constant(1);
    const Index excess = emit(Code::subtract, {emit(Code::abs, {value}), one});
    return emit(Code::select, {excess, emit(Code::select, {value, one, negate(one)}), value});
  }

  Index part_of_call(Expr e, Code code, std::array<Index, 3> operands) {
    return append({code, Elementary::exp, e.depends_on(role::state), operands, 0,
                   static_cast<Index>(e.graph().site_of(e).procedure), static_cast<Index>(e.position())});
  }

  Instruction at(Index i) const { return tape_.instructions[i]; }

  Index negate(Index a) { return at(a).code == Code::negate ? at(a).operands[0] : emit(Code::negate, {a}); }

  // Regroups a·(b·c) as (a·b)·c if c is known later than a and b, which shortens the chain of dependent operations.
  // That pays even when four vectors run side by side, unless b·c is needed anyway and so the regrouping adds work.
  Index multiply(Index a, Index b) {
    const auto [early, late] = std::minmax(a, b, [this](Index i, Index j) { return ready_[i] < ready_[j]; });
    const Instruction inner = at(late);
    const auto [first, last] =
        std::minmax(inner.operands[0], inner.operands[1], [this](Index i, Index j) { return ready_[i] < ready_[j]; });
    const bool may_regroup = kept_whole_.count(late) == 0;
    if (may_regroup && inner.code == Code::multiply && inner.on_state &&
        std::max(ready_[early], ready_[first]) < ready_[last]) {
      return emit(Code::multiply, {multiply(early, first), last});
    }
    return emit(Code::multiply, {a, b});
  }

  // product + addend as one operation, if `product` is a product on the state, or the negative of one.
  std::optional<Index> fuse(Index product, Index addend) {
    const bool negated = at(product).code == Code::negate;
    const Instruction inner = at(negated ? at(product).operands[0] : product);
    if (inner.code != Code::multiply || !inner.on_state) return std::nullopt;
    return emit(Code::multiply_add,
                {negated ? negate(inner.operands[0]) : inner.operands[0], inner.operands[1], addend});
  }

  Index add(Index a, Index b) {
    if (aim_ == Aim::latency && ready_[a] > ready_[b]) std::swap(a, b);
    if (const auto fused = fuse(b, a)) return *fused;
    if (const auto fused = fuse(a, b)) return *fused;
    if (at(b).code == Code::negate) return emit(Code::subtract, {a, at(b).operands[0]});
    if (at(a).code == Code::negate) return emit(Code::subtract, {b, at(a).operands[0]});
    return emit(Code::add, {a, b});
  }

  Index whole_power(Index a, int k) {
    if (k == 1) return a;
    if (k % 2 == 1) return emit(Code::multiply, {whole_power(a, k - 1), a});
    const Index half = whole_power(a, k / 2);
    return emit(Code::multiply, {half, half});
  }

  // a^(halves/2). All the powers of one base share one root and one reciprocal.
  Index half_power(Index a, int halves) {
    const bool whole = halves % 2 == 0;
    const Index base = whole ? a : emit(Code::root, {a});
    const int k = whole ? halves / 2 : halves;
    // Writing 1/√a as √a·(1/a) lets the root and the reciprocal run at the same time. It costs one more rounding, so it
    // is used only for higher powers such as a^(−3/2). The select makes an infinite a give 0 rather than ∞·0.
    if (aim_ == Aim::latency && at(a).on_state && !whole && k < -1) {
      const Index inverse = emit(Code::reciprocal, {a});
      const Index root = emit(Code::select, {emit(Code::abs, {inverse}), base, inverse});
      return emit(Code::multiply, {whole_power(inverse, -k / 2), emit(Code::multiply, {inverse, root})});
    }
    if (k < 0) return whole_power(emit(Code::reciprocal, {base}), -k);
    return whole || k == 1 ? whole_power(base, k) : emit(Code::multiply, {whole_power(a, k / 2), base});
  }

  Aim aim_;
  Roots has_roots_;
  Tape tape_;
  std::vector<int> ready_;  // when each result is known; values that do not depend on the state are known at 0
  std::unordered_set<Index> kept_whole_;  // the products that are not to be regrouped
  Memo<Signature, Index, SignatureHash> emitted_;
};

}  // namespace

std::size_t arity(Code code) {
  switch (code) {
    case Code::input:
    case Code::constant: return 0;
    case Code::add:
    case Code::subtract:
    case Code::multiply:
    case Code::elementary_of_two:
    case Code::argument: return 2;
    case Code::multiply_add:
    case Code::select: return 3;
    default: return 1;
  }
}

Tape lower(const Vector& roots, const std::function<bool(Expr)>& is_input, Aim aim) {
  const auto is_leaf = [&](Expr e) { return e.op() == Op::symbol || (!e.is_constant() && is_input && is_input(e)); };
  Vector inputs = nodes_below(roots, is_leaf);
  inputs.erase(std::remove_if(inputs.begin(), inputs.end(), std::not_fn(is_leaf)), inputs.end());
  return lower_from(inputs, roots, aim);
}

Tape lower_from(const Vector& inputs, const Vector& roots, Aim aim) {
  ExprMap<Index> lowered;
  for (const Expr input : inputs) lowered.emplace(input);
  const Vector nodes = nodes_below(roots, [&](Expr node) { return lowered.count(node) != 0; });
  Lowering lowering(aim, Roots(nodes));
  for (const Expr input : inputs) lowered[input] = lowering.input(input);
  ExprMap<std::size_t> uses;
  for (const Expr e : nodes) {
    for (std::size_t i = 0; lowered.count(e) == 0 && i < e.arity(); ++i) ++uses[e[i]];
  }
  for (const Expr e : nodes) {
    if (lowered.count(e) != 0) continue;
    const Index value = lowering.operation(e, lowered);
    lowered.emplace(e, value);
    if (uses[e] > 1) lowering.mark_as_shared(value);
  }
  std::vector<Index> outputs;
  outputs.reserve(roots.size());
  for (const Expr root : roots) outputs.push_back(lowered.at(root));
  return lowering.finish(std::move(outputs));
}

void Cost::add(const Tape& tape, std::size_t times) {
  for (const Instruction& instruction : tape.instructions) {
    switch (instruction.code) {
      case Code::input:
      case Code::constant:
      case Code::argument:
      case Code::result:
      case Code::negate: break;
      case Code::call: calls += times; break;
      case Code::reciprocal:
      case Code::root: divisions += times; break;
      case Code::elementary:
      case Code::elementary_of_two: functions += times; break;
      default: arithmetic += times;
    }
  }
}

}  // namespace contact
