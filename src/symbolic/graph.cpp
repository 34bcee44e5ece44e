#include "symbolic/graph.hpp"

#include <algorithm>
#include <cstring>
#include <queue>
#include <utility>

#include "error/error.hpp"
#include "symbolic/elementary_rules.hpp"
#include "symbolic/procedure.hpp"

namespace contact {
namespace {

constexpr std::size_t kMaxParameters = 4'000'000;
constexpr std::size_t kMaxOperands = 20'000'000;

std::uint64_t bits_of(double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return bits;
}

bool same(const Node& a, const Node& b) {
  return a.op == b.op && a.function == b.function && a.roles == b.roles && a.operands == b.operands &&
         bits_of(a.value) == bits_of(b.value);
}

std::uint32_t hash_of(const Node& node) {
  std::uint64_t hash = 0;
  const auto mix = [&hash](std::uint64_t word) {
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    hash ^= hash >> 32U;
  };
  mix(bits_of(node.value));
  mix(static_cast<std::uint64_t>(node.op) << 24U | static_cast<std::uint64_t>(node.function) << 16U | node.roles);
  for (const NodeId operand : node.operands) mix(operand);
  return static_cast<std::uint32_t>(hash);
}

}  // namespace

std::size_t Expr::arity() const {
  switch (op()) {
    case Op::constant:
    case Op::symbol: return 0;
    case Op::elementary: return rules_of(function()).arity;
    case Op::abs:
    case Op::positive:
    case Op::call:
    case Op::result: return 1;
    case Op::add:
    case Op::mul:
    case Op::pow:
    case Op::argument: return 2;
    case Op::select: return 3;
  }
  return 0;
}

Graph::Graph(SharedVocabulary vocabulary) : vocabulary_(std::move(vocabulary)), buckets_(256) {}

Expr Graph::constant(double value) {
  if (value == 1 && one_ != kNone) return {this, one_};
  Node node;
  node.value = value == 0 ? 0 : value;  // −0 becomes +0, so that zero is a single node
  const Expr e = intern(node);
  if (value == 1) one_ = e.id();
  return e;
}

Expr Graph::symbol(Roles role, std::size_t index) {
  Node node;
  node.op = Op::symbol;
  node.roles = role;
  node.operands[0] = static_cast<NodeId>(index);
  return intern(node);
}

std::size_t Graph::index_of_parameter(const std::string& name) {
  const auto [entry, is_new] = parameter_indices_.emplace(name, parameters_.size());
  if (!is_new) return entry->second;
  if (parameters_.size() >= kMaxParameters) {
    throw Error(CONTACT_ERROR_LIMIT, "the Hamiltonian has more than {} parameters", kMaxParameters);
  }
  parameters_.push_back(name);
  const std::string stem = name.substr(0, name.find('['));
  if (stem != name) arrays_.try_emplace(stem, entry->second);
  if (const auto array = arrays_.find(stem); array != arrays_.end() && parameter_indices_.count(stem) != 0) {
    throw Error(CONTACT_ERROR_FORMULA, R"(formula: "{}" is used both alone and as "{}"; rename one of them)",
                excerpt(stem), excerpt(parameters_[array->second]));
  }
  return entry->second;
}

Expr Graph::label(std::string text) {
  parameters_.push_back(std::move(text));
  return symbol(role::parameter, parameters_.size() - 1);
}

bool Graph::is_label(std::size_t parameter) const {
  const auto found = parameter_indices_.find(parameters_[parameter]);
  return found == parameter_indices_.end() || found->second != parameter;
}

Graph::Degrees Graph::degrees_of(Expr symbol) const {
  const bool has_own = symbol.depends_on(role::momentum) && symbol.index() < momentum_degrees.size();
  return has_own ? momentum_degrees[symbol.index()] : Degrees{};
}

std::vector<Expr> Graph::fresh_symbols(Roles role, std::size_t count) {
  std::vector<Expr> symbols(count);
  for (Expr& fresh : symbols) fresh = symbol(role, fresh_symbols_++);
  return symbols;
}

std::vector<Expr> Graph::call(std::shared_ptr<const Procedure> procedure, const std::vector<Expr>& arguments) {
  const std::size_t results = procedure->results();
  const auto index =
      static_cast<std::size_t>(std::find(procedures_.begin(), procedures_.end(), procedure) - procedures_.begin());
  if (index == procedures_.size()) procedures_.push_back(std::move(procedure));
  const auto [entry, is_new] = site_indices_.try_emplace({index, arguments}, sites_.size());
  if (!is_new) return sites_[entry->second].results;

  // Every node of the call gets the roles of all its arguments, so that a pass which selects nodes by their roles keeps
  // the call together.
  Node node;
  node.value = static_cast<double>(sites_.size());
  for (const Expr argument : arguments) node.roles |= argument.roles();
  if (node.roles == 0) throw Error(CONTACT_ERROR_INTERNAL, "a call depends on nothing");
  const auto add = [&](Op op, Expr first, Expr second, std::size_t position) {
    node.op = op;
    node.operands = {first.id(), second.id(), static_cast<NodeId>(position)};
    return intern(node);
  };
  Expr last = arguments.front();
  for (std::size_t i = 0; i < arguments.size(); ++i) last = add(Op::argument, arguments[i], last, i);
  last = add(Op::call, last, last, 0);
  CallSite& site = sites_.emplace_back(CallSite{index, arguments, {}});
  for (std::size_t i = 0; i < results; ++i) site.results.push_back(add(Op::result, last, last, i));
  return site.results;
}

bool Graph::calls_on_state() const {
  return std::any_of(sites_.begin(), sites_.end(),
                     [](const CallSite& site) { return site.results.front().depends_on(role::state); });
}

Expr Graph::make(Op op, std::initializer_list<Expr> operands, Elementary function, double value) {
  Node node;
  node.value = value;
  node.op = op;
  node.function = function;
  std::size_t count = 0;
  for (const Expr operand : operands) {
    node.operands[count++] = operand.id();
    node.roles |= operand.roles();
  }
  return intern(node);
}

std::string Graph::name(Roles role, std::size_t index) const {
  switch (role) {
    case role::position: return vocabulary_->position(index);
    case role::action: return "u";
    case role::momentum: return vocabulary_->momentum(index);
    case role::time: return "t";
    case role::parameter: return parameters_[index];
    case role::duration: return index == 0 ? "τ" : "σ";
    default: return "w" + std::to_string(index + 1);
  }
}

Graph::Bucket& Graph::bucket_of(std::uint32_t hash, const Node* node) {
  for (std::size_t place = hash;; ++place) {
    Bucket& bucket = buckets_[place & (buckets_.size() - 1)];
    if (bucket.id == kNone || (node != nullptr && bucket.hash == hash && same(nodes_[bucket.id], *node))) return bucket;
  }
}

Expr Graph::intern(const Node& node) {
  if (2 * nodes_.size() >= buckets_.size()) {
    for (const Bucket old : std::exchange(buckets_, std::vector<Bucket>(2 * buckets_.size()))) {
      if (old.id != kNone) bucket_of(old.hash, nullptr) = old;
    }
  }
  const std::uint32_t hash = hash_of(node);
  Bucket& bucket = bucket_of(hash, &node);
  if (bucket.id == kNone) {
    if (nodes_.size() == kMaxNodes) {
      throw Error(CONTACT_ERROR_LIMIT, "the Hamiltonian and its flows need more than {} operations", kMaxNodes);
    }
    nodes_.push_back(node);
    bucket = {static_cast<NodeId>(nodes_.size() - 1), hash};
  }
  return {this, bucket.id};
}

// Visits the nodes from the highest id to the lowest. While the nodes still to visit are few beside the size of the
// graph, they wait in a heap. Once they are many, it is faster to mark them in an array and scan all the ids.
std::vector<Expr> nodes_below(const std::vector<Expr>& roots, const std::function<bool(Expr)>& is_leaf) {
  constexpr std::size_t kSparse = 64;
  std::vector<Expr> found;
  const auto take = [&](NodeId id, auto wait) {
    const Expr e = found.emplace_back(&roots.front().graph(), id);
    if (is_leaf && is_leaf(e)) return;
    for (std::size_t i = 0, arity = e.arity(); i < arity; ++i) wait(e[i].id());
  };

  std::priority_queue<NodeId> heap;
  for (const Expr root : roots) heap.push(root.id());
  while (!heap.empty() && kSparse * (found.size() + heap.size()) < heap.top()) {
    const NodeId id = heap.top();
    while (!heap.empty() && heap.top() == id) heap.pop();
    take(id, [&heap](NodeId operand) { heap.push(operand); });
  }
  std::vector<char> marks(heap.empty() ? 0 : heap.top() + 1);
  for (; !heap.empty(); heap.pop()) marks[heap.top()] = 1;
  for (auto id = static_cast<NodeId>(marks.size()); id-- > 0;) {
    if (marks[id] != 0) take(id, [&marks](NodeId operand) { marks[operand] = 1; });
  }
  std::reverse(found.begin(), found.end());
  return found;
}

std::vector<Expr> symbols_in(const std::vector<Expr>& roots, Roles roles) {
  std::vector<Expr> symbols;
  for (const Expr e : nodes_below(roots, [roles](Expr node) { return !node.depends_on(roles); })) {
    if (e.op() == Op::symbol && e.depends_on(roles)) symbols.push_back(e);
  }
  return symbols;
}

std::vector<Expr> flatten(Expr e, Op op) {
  std::vector<Expr> operands;
  std::vector<Expr> pending{e};
  while (!pending.empty()) {
    const Expr top = pending.back();
    pending.pop_back();
    if (top.op() == op) {
      pending.push_back(top[1]);
      pending.push_back(top[0]);
    } else if (operands.size() == kMaxOperands) {
      throw Error(CONTACT_ERROR_LIMIT, "written out, a {} has more than {} terms", op == Op::add ? "sum" : "product",
                  kMaxOperands);
    } else {
      operands.push_back(top);
    }
  }
  return operands;
}

}  // namespace contact
