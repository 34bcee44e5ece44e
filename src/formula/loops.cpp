#include "formula/loops.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "symbolic/derivative.hpp"
#include "symbolic/print.hpp"
#include "symbolic/sampler.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

constexpr std::size_t kMaxTerms = 1'000'000'000;
constexpr std::size_t kMaxRuns = 4'000'000;
constexpr std::size_t kMaxStarts = 50'000'000;
constexpr std::size_t kMaxNests = 10'000;
constexpr double kMaxArray = 1e7;

double whole(double value, const Complaint& complaint) {
  if (is_whole(value) && std::abs(value) <= kMaxIndex) return value;
  throw complaint(fmt::format("has an index of {}, but an index is a whole number up to {}", value, kMaxIndex));
}

Error too_long(std::string_view what, std::size_t limit) {
  return {CONTACT_ERROR_LIMIT, "the sums have more than {} {}", limit, what};
}

// Writes (σ/√a)^12 as (σ²/a)^6, which needs no root. That is how a pair potential in the distance is usually given.
Expr without_squared_roots(Expr body) {
  return rewrite(body, [](Expr e) {
    const auto [base, exponent] = as_power(e);
    if (base.op() != Op::mul || !is_whole(exponent / 2)) return e;
    const Vector factors = flatten(base, Op::mul);
    const auto is_root = [](Expr factor) { return std::abs(as_power(factor).second) == 0.5; };
    if (std::none_of(factors.begin(), factors.end(), is_root)) return e;
    Expr square = e.graph().constant(1);
    for (const Expr factor : factors) square = square * pow(factor, 2);
    return pow(square, exponent / 2);
  });
}

// Calls visit(indices, length) for each run of the innermost range, with the indices of its first term.
template <class Visit>
void visit_runs(const std::vector<Loops::Range>& ranges, std::vector<Sampler<double>>& bounds, std::size_t level,
                std::vector<double>& indices, std::size_t& visited, Visit& visit) {
  if (++visited > kMaxRuns) throw too_long("runs of an inner index", kMaxRuns);
  const std::vector<double> ends = bounds[level](indices);
  const double first = whole(ends[0], ranges[level].complaint);
  const double last = whole(ends[1], ranges[level].complaint);
  for (indices[level] = first; indices[level] <= last; ++indices[level]) {
    if (level + 1 == ranges.size()) return visit(indices, static_cast<std::size_t>(last - first + 1));
    visit_runs(ranges, bounds, level + 1, indices, visited, visit);
  }
}

}  // namespace

class Loops::Wraps {
 public:
  // `symbols` are the indices of the term's ranges. The remainders that the formulas need are appended to them.
  Wraps(Loops& loops, Vector formulas, Vector& symbols) {
    const Expr innermost = symbols.back();
    std::set<Expr> needed;
    while (!formulas.empty()) {
      for (const Expr symbol : symbols_in(std::exchange(formulas, {}), role::parameter)) {
        const auto* found = loops.operands_.find(symbol);
        if (found == loops.operands_.end() || !needed.insert(symbol).second) continue;
        formulas.insert(formulas.end(), {found->second.first, found->second.second});
      }
    }
    // A remainder is younger than those in its operands, so it comes after them.
    for (const Expr symbol : needed) {
      const auto [dividend, divisor] = loops.operands_.at(symbol);
      const Expr stride = loops.stride_of(dividend, innermost);
      if (!stride.is_constant() || !is_whole(stride.value()) || !loops.stride_of(divisor, innermost).is(0)) {
        throw Error(CONTACT_ERROR_UNSUPPORTED, "{} does not move in even steps", to_text(symbol));
      }
      strides_.push_back(stride.value());
      operands_.emplace_back(Vector{dividend, divisor}, symbols);
      symbols.push_back(symbol);
    }
  }

  // Appends the remainders to the values of the indices. Returns the number of terms until the first of them wraps.
  double append_to(std::vector<double>& values) {
    double length = kMaxTerms + 1.0;
    for (std::size_t i = 0; i < strides_.size(); ++i) {
      const std::vector<double> operands = operands_[i](values);
      if (!is_whole(operands[0]) || !is_whole(operands[1]) || operands[1] < 1) {
        throw Error(CONTACT_ERROR_UNSUPPORTED, "a remainder needs a whole number and a positive divisor");
      }
      const double value = values.emplace_back(floored_remainder(operands[0], operands[1]));
      const double room = strides_[i] > 0 ? operands[1] - 1 - value : value;
      if (strides_[i] != 0) length = std::min(length, std::floor(room / std::abs(strides_[i])) + 1);
    }
    return length;
  }

 private:
  std::vector<double> strides_;
  std::vector<Sampler<double>> operands_;
};

Loops::Loops(SharedVocabulary vocabulary) : graph_(std::make_shared<Graph>(std::move(vocabulary))) {}

Expr Loops::index(std::string_view name) { return indices_.emplace_back(graph_->label(std::string(name))); }

bool Loops::is_of_indices(Expr e) const {
  const Vector symbols = symbols_in({e}, role::any);
  return std::all_of(symbols.begin(), symbols.end(),
                     [this](Expr symbol) { return std::binary_search(indices_.begin(), indices_.end(), symbol); });
}

Expr Loops::remainder(Expr dividend, Expr divisor) {
  const auto [entry, is_new] = remainders_.try_emplace({dividend, divisor});
  if (!is_new) return entry->second;
  constexpr std::size_t kLongest = 2000;  // Nested remainders may double their text at each level.
  entry->second = index(fmt::format("mod({}, {})", to_text(dividend, kLongest), to_text(divisor, kLongest)));
  operands_.emplace(entry->second, std::pair(dividend, divisor));
  return entry->second;
}

Expr Loops::element(const Array& array, Expr index, Complaint complaint) {
  const auto [entry, is_new] = symbols_.try_emplace({array.name, index});
  if (!is_new) return entry->second;
  const std::string text = array.has_indices ? fmt::format("{}[{}]", array.name, to_text(index)) : array.name;
  entry->second = array.role == role::parameter ? graph_->label(text) : graph_->symbol(array.role, elements_.size());
  elements_.emplace(entry->second, Reference{array, index, text, std::move(complaint)});
  return entry->second;
}

Expr Loops::sum(Range range, Expr body) {
  const Expr symbol = graph_->fresh_symbols(role::tangent, 1).front();
  sums_.emplace(symbol, std::pair(std::move(range), body));
  return symbol;
}

// An inner sum may have a factor, which goes into its terms.
std::vector<Loops::Term> Loops::terms_of(Expr sum) const {
  const auto& [range, body] = sums_.at(sum);
  const Vector inner = sums_in({body});
  const Vector factors = gradient(body, inner);
  std::vector<Term> terms;
  for (std::size_t i = 0; i < inner.size(); ++i) {
    if (factors[i].depends_on(role::tangent)) {
      throw Error(CONTACT_ERROR_UNSUPPORTED, "a long sum stands inside a function or a power, within another sum");
    }
    for (Term& term : terms_of(inner[i])) {
      term.ranges.insert(term.ranges.begin(), range);
      terms.push_back({std::move(term.ranges), factors[i] * term.body});
    }
    if (terms.size() > kMaxNests) throw Error(CONTACT_ERROR_UNSUPPORTED, "a sum holds over {} others", kMaxNests);
  }
  const Expr rest = substitute({body}, inner, Vector(inner.size(), graph_->constant(0))).front();
  if (!rest.is(0)) terms.push_back({{range}, rest});
  return terms;
}

Expr Loops::sum_of(const Term& term) {
  Expr e = term.body;
  for (auto range = term.ranges.rbegin(); range != term.ranges.rend(); ++range) e = sum(*range, e);
  return e;
}

std::optional<Expr> Loops::body_over(const std::vector<Range>& ranges, const Term& term) {
  if (ranges.size() != term.ranges.size()) return std::nullopt;
  ExprMap<Expr> now;
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    if (renamed(term.ranges[i].first, now) != ranges[i].first || renamed(term.ranges[i].last, now) != ranges[i].last) {
      return std::nullopt;
    }
    now[term.ranges[i].index] = ranges[i].index;
  }
  return renamed(term.body, now);
}

Expr Loops::renamed(Expr e, ExprMap<Expr>& now) {
  const Vector symbols = symbols_in({e}, role::any);
  Vector values;
  for (const Expr symbol : symbols) {
    if (now.count(symbol) != 0) {
      values.push_back(now.at(symbol));
    } else if (elements_.count(symbol) != 0) {
      const Reference reference = elements_.at(symbol);
      values.push_back(element(reference.array, renamed(reference.index, now), reference.complaint));
    } else if (operands_.count(symbol) != 0) {
      const auto [dividend, divisor] = std::pair(operands_.at(symbol));
      const Expr new_dividend = renamed(dividend, now);
      values.push_back(remainder(new_dividend, renamed(divisor, now)));
    } else {
      values.push_back(symbol);
    }
    now.emplace(symbol, values.back());
  }
  return substitute({e}, symbols, values).front();
}

void Loops::for_each_place(const Term& term, const std::function<void(std::size_t)>& visit) {
  if (term.ranges.empty()) {
    for (const Expr coordinate : symbols_in({term.body}, role::state)) visit(place_of(coordinate));
    return;
  }
  Sums unused;
  const Nest nest = lay_out(
      term, [](const std::string& /*name*/) { return 0; }, unused);
  for (std::size_t i = 0; i < nest.starts.size(); ++i) {
    const Element& element = nest.elements[i % nest.elements.size()];
    const auto length = static_cast<std::ptrdiff_t>(nest.lengths[i / nest.elements.size()]);
    for (std::ptrdiff_t k = 0; k < length && element.of == Element::Of::state; ++k) {
      visit(static_cast<std::size_t>(nest.starts[i] + k * element.stride));
    }
  }
}

std::size_t Loops::place_of(Expr coordinate) const {
  if (coordinate.roles() == role::action) return graph_->dimension();
  const Reference& reference = elements_.at(coordinate);
  return reference.array.place_of(reference.index.value(), graph_->dimension());
}

// How far an expression in the indices moves from one term of a run to the next.
Expr Loops::stride_of(Expr index, Expr innermost) {
  if (const auto known = strides_.find({index, innermost}); known != strides_.end()) return known->second;
  const Vector symbols = symbols_in({index}, role::parameter);
  const Vector slopes = gradient(index, symbols);
  Expr stride = graph_->constant(0);
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    if (symbols[i] == innermost) stride = stride + slopes[i];
    if (operands_.count(symbols[i]) != 0)
      stride = stride + slopes[i] * stride_of(operands_.at(symbols[i]).first, innermost);
  }
  return strides_[{index, innermost}] = stride;
}

Element Loops::element_of(Expr symbol, Expr innermost, Sums& sums) {
  if (symbol.roles() == role::action) return {symbol, Element::Of::state, 0, 0};
  const auto* found = elements_.find(symbol);
  const bool is_index = found == elements_.end();
  const Expr stride = stride_of(is_index ? symbol : found->second.index, innermost);
  if (!stride.is_constant() || !is_whole(stride.value()) || std::abs(stride.value()) > kMaxArray) {
    throw Error(CONTACT_ERROR_UNSUPPORTED, "{} does not move in even steps",
                is_index ? to_text(symbol) : "the index of " + found->second.text);
  }
  if (is_index) return {symbol, Element::Of::index, 0, static_cast<std::ptrdiff_t>(stride.value())};
  Element element{symbol, Element::Of::state, 0, static_cast<std::ptrdiff_t>(stride.value())};
  if (symbol.roles() == role::parameter) {
    element.of = Element::Of::parameters;
    element.array = arrays_.try_emplace(found->second.array.name, arrays_.size()).first->second;
    sums.arrays.resize(arrays_.size());
  }
  return element;
}

std::ptrdiff_t Loops::start_of(const Element& element, double index, std::size_t length,
                               const ParameterIndex& parameter_index, Sums& sums) const {
  const auto n = static_cast<std::ptrdiff_t>(graph_->dimension());
  if (element.of == Element::Of::index) return static_cast<std::ptrdiff_t>(index);
  if (element.symbol.roles() == role::action) return n;

  const Reference& reference = elements_.at(element.symbol);
  const double end =
      whole(index, reference.complaint) + static_cast<double>(element.stride) * static_cast<double>(length - 1);
  const auto [low, high] = std::minmax(index, end);
  reference.array.check(low, high, reference.complaint);
  if (element.of == Element::Of::state) {
    return static_cast<std::ptrdiff_t>(reference.array.place_of(index, graph_->dimension()));
  }
  const auto start = static_cast<std::ptrdiff_t>(index) - 1;
  if (high > kMaxArray) throw Error(CONTACT_ERROR_UNSUPPORTED, "the index of {} passes {}", reference.text, kMaxArray);
  std::vector<std::size_t>& array = sums.arrays[element.array];
  array.resize(std::max(array.size(), static_cast<std::size_t>(high)), Sums::kUnused);
  for (std::ptrdiff_t k = 0, count = element.stride == 0 ? 1 : static_cast<std::ptrdiff_t>(length); k < count; ++k) {
    const auto place = static_cast<std::size_t>(start + k * element.stride);
    if (array[place] == Sums::kUnused)
      array[place] = parameter_index(fmt::format("{}[{}]", reference.array.name, place + 1));
  }
  return start;
}

Nest Loops::lay_out(const Term& term, const ParameterIndex& parameter_index, Sums& sums) {
  Nest nest;
  nest.body = without_squared_roots(term.body);
  const Vector of_state = symbols_in({term.body}, role::state);
  nest.slopes = gradient(nest.body, of_state);
  Vector firsts;  // the index of each element
  for (const Expr symbol : joined(of_state, symbols_in({term.body}, role::parameter))) {
    const auto* found = elements_.find(symbol);
    if (found == elements_.end() && symbol.roles() == role::parameter && !is_of_indices(symbol)) {
      sums.parameters.emplace(symbol, parameter_index(graph_->parameters()[symbol.index()]));
      continue;
    }
    nest.elements.push_back(element_of(symbol, term.ranges.back().index, sums));
    firsts.push_back(found == elements_.end() ? symbol : found->second.index);
  }

  Vector indices;
  for (const Range& range : term.ranges) indices.push_back(range.index);
  std::vector<Sampler<double>> bounds;
  bounds.reserve(term.ranges.size());
  for (const Range& range : term.ranges) {
    for (const Expr symbol : symbols_in({range.first, range.last}, role::parameter)) {
      if (operands_.count(symbol) != 0) throw Error(CONTACT_ERROR_UNSUPPORTED, "a range ends at a remainder");
    }
    bounds.emplace_back(Vector{range.first, range.last}, indices);
  }
  std::vector<double> outer(indices.size());
  Wraps wraps(*this, firsts, indices);
  Sampler<double> first_indices(firsts, indices);
  std::vector<double> at;
  auto add_runs = [&](const std::vector<double>& start, std::size_t terms) {
    nest.terms += terms;
    if (terms_ + nest.terms > kMaxTerms) throw too_long("terms", kMaxTerms);
    for (std::size_t done = 0; done < terms; done += nest.lengths.back()) {
      if (done > 0 && ++runs_ > kMaxRuns) throw too_long("runs of an inner index", kMaxRuns);
      if (nest.starts.size() > kMaxStarts) throw too_long("elements in the runs of an inner index", kMaxStarts);
      at = start;
      at.back() += static_cast<double>(done);
      nest.lengths.push_back(std::min(terms - done, static_cast<std::size_t>(wraps.append_to(at))));
      const std::vector<double> values = first_indices(at);
      for (std::size_t i = 0; i < values.size(); ++i) {
        nest.starts.push_back(start_of(nest.elements[i], values[i], nest.lengths.back(), parameter_index, sums));
      }
    }
  };
  visit_runs(term.ranges, bounds, 0, outer, runs_, add_runs);
  terms_ += nest.terms;
  return nest;
}

std::string Loops::text_of(const Term& term) const {
  const Vector coordinates = symbols_in({term.body}, role::position | role::momentum);
  Vector labels;
  for (const Expr coordinate : coordinates) labels.push_back(graph_->label(text_of(coordinate)));
  std::string text = to_text(substitute({term.body}, coordinates, labels).front(), kMaxFormulaBytes);
  for (auto range = term.ranges.rbegin(); range != term.ranges.rend(); ++range) {
    text = fmt::format("sum({}={}:{}, {})", to_text(range->index), to_text(range->first), to_text(range->last), text);
  }
  return text;
}

double operations_of(const Nest& nest) {
  return static_cast<double>(nest.terms) * static_cast<double>(nodes_below(joined({nest.body}, nest.slopes)).size());
}

}  // namespace contact
