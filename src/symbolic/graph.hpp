// The expression graph. Nodes are immutable and shared: equal expressions are the same node. A node comes after its
// operands, so a pass over a set of nodes is a loop in the order of their ids, and never a deep recursion.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "symbolic/elementary.hpp"
#include "symbolic/memo.hpp"
#include "symbolic/vocabulary.hpp"

namespace contact {

// The role of a symbol says what it stands for. Each node keeps the roles of all the symbols below it as a set of bits,
// so it takes no search to learn whether an expression depends on, say, the momenta.
using Roles = std::uint16_t;
namespace role {
inline constexpr Roles position = 1;
inline constexpr Roles action = 2;
inline constexpr Roles momentum = 4;
inline constexpr Roles tally = 8;  // a quantity that a step updates beside the state, like the conformal factor
inline constexpr Roles time = 16;
inline constexpr Roles parameter = 32;
inline constexpr Roles duration = 64;  // τ, the time for which a flow runs
inline constexpr Roles local = 128;    // a variable of a procedure's inner function
inline constexpr Roles tangent = 256;  // a variation of the state
inline constexpr Roles state = position | action | momentum | tally | local | tangent;
inline constexpr Roles any = state | time | parameter | duration;
}  // namespace role

enum class Op : std::uint8_t {
  constant,
  symbol,
  add,
  mul,
  pow,
  elementary,
  abs,
  positive,  // a where a > 0, and NaN elsewhere. The node's value is the status that such a NaN reports
  select,    // b where a > 0, and c elsewhere
  // A call of a procedure is a run of consecutive nodes: one for each argument, the call itself, and one for each
  // result. Each refers to an earlier one, which keeps them in order.
  argument,  // passes the value a, and comes after the argument node b
  call,      // comes after the last argument node, a
  result,    // reads one result of the call node a
};

using NodeId = std::uint32_t;

struct Node {
  Op op = Op::constant;
  Elementary function = Elementary::exp;
  Roles roles = 0;
  // A symbol has no operands, and keeps its index in the first element. An argument or a result keeps its position in
  // the last element.
  std::array<NodeId, 3> operands{};
  double value = 0;
};

class Graph;
class Procedure;

// A node of a graph, which must outlive it. Arithmetic on expressions is in expression.hpp.
class Expr {
 public:
  Expr() = default;
  Expr(Graph* graph, NodeId id) : graph_(graph), id_(id) {}

  Graph& graph() const { return *graph_; }
  NodeId id() const { return id_; }
  Op op() const { return node().op; }
  Elementary function() const { return node().function; }
  Roles roles() const { return node().roles; }
  double value() const { return node().value; }
  std::size_t index() const { return node().operands[0]; }
  std::size_t position() const { return node().operands[2]; }
  std::size_t arity() const;
  Expr operator[](std::size_t operand) const { return {graph_, node().operands[operand]}; }

  bool is_constant() const { return op() == Op::constant; }
  bool is(double number) const { return is_constant() && value() == number; }
  bool depends_on(Roles any) const { return (roles() & any) != 0; }

  friend bool operator==(Expr a, Expr b) { return a.id_ == b.id_; }
  friend bool operator!=(Expr a, Expr b) { return a.id_ != b.id_; }
  friend bool operator<(Expr a, Expr b) { return a.id_ < b.id_; }

 private:
  const Node& node() const;

  Graph* graph_ = nullptr;
  NodeId id_ = 0;
};

struct ExprHash {
  std::size_t operator()(Expr e) const { return e.id(); }
};

template <class Value>
using ExprMap = Memo<Expr, Value, ExprHash>;

struct CallSite {
  std::size_t procedure;
  std::vector<Expr> arguments;
  std::vector<Expr> results;
};

class Graph {
 public:
  static constexpr std::size_t kMaxNodes = 8'000'000;

  // A graph over n positions and n momenta.
  explicit Graph(std::size_t n) : Graph(plain_vocabulary(n)) {}
  explicit Graph(SharedVocabulary vocabulary);
  Graph(const Graph&) = delete;
  Graph& operator=(const Graph&) = delete;

  std::size_t dimension() const { return vocabulary_->n; }
  const Vocabulary& vocabulary() const { return *vocabulary_; }
  const SharedVocabulary& shared_vocabulary() const { return vocabulary_; }

  Expr constant(double value);
  Expr symbol(Roles role, std::size_t index = 0);
  Expr parameter(const std::string& name) { return symbol(role::parameter, index_of_parameter(name)); }

  // The index of the parameter with this name, which is added if it is new. A name cannot be used both alone and with
  // an index, as in m and m[1].
  std::size_t index_of_parameter(const std::string& name);

  // A new symbol that has the role of a parameter and prints as this text. A formula cannot refer to it by name.
  Expr label(std::string text);
  bool is_label(std::size_t parameter) const;

  // New symbols with the role `local` or `tangent`, which no expression uses yet.
  std::vector<Expr> fresh_symbols(Roles role, std::size_t count);

  // The results of calling the procedure. Calls with the same arguments share one node. At least one argument must
  // depend on a symbol.
  std::vector<Expr> call(std::shared_ptr<const Procedure> procedure, const std::vector<Expr>& arguments);
  const std::vector<std::shared_ptr<const Procedure>>& procedures() const { return procedures_; }

  // Whether any call of a procedure depends on the state. Calls that do not are made before the steps begin.
  bool calls_on_state() const;

  // The call that this node belongs to. The node must be an argument, a call or a result.
  const CallSite& site_of(Expr e) const { return sites_[static_cast<std::size_t>(e.value())]; }

  // Makes exactly this node, without simplifying. The functions of expression.hpp simplify first and then call this.
  Expr make(Op op, std::initializer_list<Expr> operands, Elementary function = Elementary::exp, double value = 0);

  // The names of the parameters, by index: in the order of their first use.
  const std::vector<std::string>& parameters() const { return parameters_; }
  const std::unordered_map<std::string, std::size_t>& parameter_indices() const { return parameter_indices_; }

  // The name of a symbol as a formula writes it.
  std::string name(Roles role, std::size_t index) const;

  const Node& node(NodeId id) const { return nodes_[id]; }

  // A large system is planned as a small model, in which one momentum stands for a whole function of the true momenta,
  // such as the kinetic energy. These are the degrees of that function, as a polynomial and as a homogeneous function.
  struct Degrees {
    double polynomial = 1;
    std::optional<double> homogeneous = 1;
  };
  std::vector<Degrees> momentum_degrees;
  Degrees degrees_of(Expr symbol) const;

 private:
  static constexpr NodeId kNone = ~NodeId{0};

  struct Bucket {
    NodeId id = kNone;
    std::uint32_t hash = 0;
  };

  Expr intern(const Node& node);

  // The bucket that holds the node, or the empty bucket where it belongs. With no node, the first empty bucket.
  Bucket& bucket_of(std::uint32_t hash, const Node* node);

  SharedVocabulary vocabulary_;
  std::vector<Node> nodes_;
  std::vector<Bucket> buckets_;  // open addressing, at most half full
  NodeId one_ = kNone;           // the constant 1 is cached, since every product asks for it
  std::vector<std::string> parameters_;
  std::unordered_map<std::string, std::size_t> parameter_indices_;
  // for the name of an array, the first of its elements that was used
  std::unordered_map<std::string, std::size_t> arrays_;
  std::size_t fresh_symbols_ = 0;
  std::vector<std::shared_ptr<const Procedure>> procedures_;
  std::deque<CallSite> sites_;
  std::map<std::pair<std::size_t, std::vector<Expr>>, std::size_t> site_indices_;
};

inline const Node& Expr::node() const { return graph_->node(id_); }

// The roots and all nodes below them, operands first. The operands of a node that `is_leaf` accepts are not visited.
std::vector<Expr> nodes_below(const std::vector<Expr>& roots, const std::function<bool(Expr)>& is_leaf = {});

// The symbols of these roles that occur in the roots.
std::vector<Expr> symbols_in(const std::vector<Expr>& roots, Roles roles);

// The operands of a tree of sums or of products, left to right. Refuses a tree whose shared parts make them too many.
std::vector<Expr> flatten(Expr e, Op op);

}  // namespace contact
