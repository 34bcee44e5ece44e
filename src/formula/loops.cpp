#include "formula/loops.hpp"

#include <algorithm>
#include <cmath>

#include "symbolic/derivative.hpp"
#include "symbolic/print.hpp"
#include "symbolic/sampler.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

constexpr std::size_t kMaxTerms = 1'000'000'000;
constexpr std::size_t kMaxRuns = 4'000'000;
constexpr std::size_t kMaxStarts = 50'000'000;
constexpr double kMaxArray = 1e7;

double whole(double value, const Loops::Complaint& complaint) {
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

Loops::Loops(std::size_t n) : graph_(std::make_shared<Graph>(n)) {}

Expr Loops::index(std::string_view name) { return indices_.emplace_back(graph_->label(std::string(name))); }

bool Loops::is_of_indices(Expr e) const {
  const Vector symbols = symbols_in({e}, role::any);
  return std::all_of(symbols.begin(), symbols.end(),
                     [this](Expr symbol) { return std::binary_search(indices_.begin(), indices_.end(), symbol); });
}

Expr Loops::element(std::string_view array, Expr index, Complaint complaint) {
  const auto [entry, is_new] = symbols_.try_emplace({std::string(array), index});
  if (!is_new) return entry->second;
  const std::string text = fmt::format("{}[{}]", array, to_text(index));
  if (array == "x" || array == "p") {
    entry->second = graph_->symbol(array == "x" ? role::position : role::momentum, elements_.size());
  } else {
    entry->second = graph_->label(text);
  }
  elements_.emplace(entry->second, Reference{std::string(array), index, text, std::move(complaint)});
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
      throw Error(CONTACT_ERROR_UNSUPPORTED, "a sum holds a function of another long sum");
    }
    for (Term& term : terms_of(inner[i])) {
      term.ranges.insert(term.ranges.begin(), range);
      terms.push_back({std::move(term.ranges), factors[i] * term.body});
    }
  }
  const Expr rest = substitute({body}, inner, Vector(inner.size(), graph_->constant(0))).front();
  if (!rest.is(0)) terms.push_back({{range}, rest});
  return terms;
}

std::size_t Loops::place_of(Expr coordinate) const {
  const std::size_t n = graph_->dimension();
  if (coordinate.roles() == role::action) return n;
  const auto index = static_cast<std::size_t>(elements_.at(coordinate).index.value());
  return coordinate.roles() == role::position ? index - 1 : n + index;
}

Element Loops::element_of(Expr symbol, Expr innermost, Sums& sums) {
  if (symbol.roles() == role::action) return {symbol, Element::Of::state, 0, 0};
  const auto* found = elements_.find(symbol);
  if (found == elements_.end()) return {symbol, Element::Of::index, 0, symbol == innermost ? 1 : 0};

  const Expr stride = derivative(found->second.index, innermost);
  if (!stride.is_constant() || !is_whole(stride.value()) || std::abs(stride.value()) > kMaxArray) {
    throw Error(CONTACT_ERROR_UNSUPPORTED, "the index of {} does not move in even steps", found->second.text);
  }
  Element element{symbol, Element::Of::state, 0, static_cast<std::ptrdiff_t>(stride.value())};
  if (symbol.roles() == role::parameter) {
    element.of = Element::Of::parameters;
    element.array = arrays_.try_emplace(found->second.array, arrays_.size()).first->second;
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
  const auto start = static_cast<std::ptrdiff_t>(index) - 1;
  if (element.of == Element::Of::state) {
    if (low >= 1 && high <= static_cast<double>(n))
      return element.symbol.roles() == role::position ? start : n + 1 + start;
    throw reference.complaint(
        fmt::format("has the index {}, but indices run from 1 to n = {}", low < 1 ? low : high, n));
  }
  if (low < 1) throw reference.complaint(fmt::format("has the index {}, but indices start at 1", low));
  if (high > kMaxArray) throw Error(CONTACT_ERROR_UNSUPPORTED, "the index of {} passes {}", reference.text, kMaxArray);
  std::vector<std::size_t>& array = sums.arrays[element.array];
  array.resize(std::max(array.size(), static_cast<std::size_t>(high)), Sums::kUnused);
  for (std::ptrdiff_t k = 0, count = element.stride == 0 ? 1 : static_cast<std::ptrdiff_t>(length); k < count; ++k) {
    const auto place = static_cast<std::size_t>(start + k * element.stride);
    if (array[place] == Sums::kUnused)
      array[place] = parameter_index(fmt::format("{}[{}]", reference.array, place + 1));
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
  for (const Range& range : term.ranges) bounds.emplace_back(Vector{range.first, range.last}, indices);
  Sampler<double> first_indices(firsts, indices);
  auto add_run = [&](const std::vector<double>& at, std::size_t length) {
    nest.terms += length;
    if (terms_ + nest.terms > kMaxTerms) throw too_long("terms", kMaxTerms);
    if (nest.starts.size() > kMaxStarts) throw too_long("elements in the runs of an inner index", kMaxStarts);
    nest.lengths.push_back(length);
    const std::vector<double> values = first_indices(at);
    for (std::size_t i = 0; i < values.size(); ++i) {
      nest.starts.push_back(start_of(nest.elements[i], values[i], length, parameter_index, sums));
    }
  };
  std::vector<double> at(indices.size());
  visit_runs(term.ranges, bounds, 0, at, runs_, add_run);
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
