#include "backend/tape/tape.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "error/error.hpp"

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

// Up to here a whole or half power is a chain of products.
constexpr double kMaxChainedPower = 64;

// In units of one multiplication. The state counts as late, and what is free of it as known from the start.
int latency_of(Code code) {
  switch (code) {
    case Code::negate:
    case Code::abs: return 0;
    case Code::reciprocal:
    case Code::root: return 4;
    case Code::pow:
    case Code::elementary:
    case Code::call: return 15;
    default: return 1;
  }
}

bool is_root_of_square(Expr e) {
  const auto [base, exponent] = as_power(e);
  return std::abs(exponent) == 0.5 && as_power(base).second == 2;
}

// The a of a product that holds a/sqrt(a²) or sqrt(a²)/a. That is how a switch is written, and it is 0 at a = 0.
std::optional<Expr> signed_in(Expr product) {
  const Vector factors = flatten(product, Op::mul);
  for (const Expr root : factors) {
    if (!is_root_of_square(root)) continue;
    const std::pair other(root[0][0], -2 * root[1].value());
    if (std::any_of(factors.begin(), factors.end(), [&](Expr e) { return as_power(e) == other; })) return other.first;
  }
  return std::nullopt;
}

// The kinds of root that some expressions hold.
struct Roots {
  explicit Roots(const Vector& nodes) {
    for (const Expr e : nodes) {
      const bool is_arc =
          e.op() == Op::elementary && (e.function() == Elementary::asin || e.function() == Elementary::acos);
      const bool is_root = e.op() == Op::pow && !(e[1].is_constant() && is_whole(e[1].value()));
      free_of_state = free_of_state || ((is_arc || is_root) && !e.depends_on(role::state));
      of_squares = of_squares || is_root_of_square(e);
    }
  }

  bool free_of_state = false;  // or another function whose domain has such an edge
  bool of_squares = false;
};

class Lowering {
 public:
  Lowering(Aim aim, Roots has_roots) : aim_(aim), has_roots_(has_roots) {}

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
        const Index product = e[0].is(-1) ? negate(operand(1)) : multiply(operand(0), operand(1));
        const std::optional<Expr> a = has_roots_.of_squares ? signed_in(e) : std::nullopt;
        if (!a || lowered.count(*a) == 0) return product;
        return emit(Code::select, {emit(Code::abs, {lowered.at(*a)}), product, lowered.at(*a)});
      }
      case Op::pow:
        // A square underflows long before its base does, and sqrt(a²) + a must not be negative.
        if (e[1].is(0.5) && is_root_of_square(e) && lowered.count(e[0][0]) != 0) {
          return emit(Code::abs, {lowered.at(e[0][0])});
        }
        if (e[1].is_constant() && is_whole(2 * e[1].value()) && std::abs(e[1].value()) <= kMaxChainedPower) {
          return half_power(operand(0), static_cast<int>(2 * e[1].value()));
        }
        return emit(Code::pow, {operand(0), operand(1)});
      case Op::elementary: return elementary(e.function(), operand(0));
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

  // The tables use vector functions, whose sine may pass 1 in the last place. Then sqrt(1 − cos(t)) would have no
  // value.
  Index elementary(Elementary function, Index a) {
    const Index value = emit(Code::elementary, {a}, function);
    if (!has_roots_.free_of_state || at(a).on_state || (function != Elementary::sin && function != Elementary::cos))
      return value;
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

  // a·(b·c) becomes (a·b)·c where c is much the last to be known. Even four vectors wait for such chains.
  Index multiply(Index a, Index b) {
    const auto [early, late] = std::minmax(a, b, [this](Index i, Index j) { return ready_[i] < ready_[j]; });
    const Instruction inner = at(late);
    const auto [first, last] =
        std::minmax(inner.operands[0], inner.operands[1], [this](Index i, Index j) { return ready_[i] < ready_[j]; });
    if (inner.code == Code::multiply && inner.on_state && std::max(ready_[early], ready_[first]) < ready_[last]) {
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
    // With 1/√a as √a·(1/a), the root and the reciprocal need not wait for each other. Alone, it would round once more
    // than it must. An infinite a must still give 0.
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
  std::vector<int> ready_;  // when each instruction has its result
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
    case Code::pow:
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
  for (const Expr e : nodes) {
    if (lowered.count(e) == 0) lowered.emplace(e, lowering.operation(e, lowered));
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
      case Code::pow:
      case Code::elementary: functions += times; break;
      default: arithmetic += times;
    }
  }
}

}  // namespace contact
