#include "symbolic/simplify.hpp"

#include "error/error.hpp"
#include "symbolic/polynomial.hpp"

namespace contact {
namespace {

constexpr double kMaxWritten = 2e6;
constexpr double kMaxGrowth = 1.5;  // an expanded form may be this much longer, since more can cancel in it later

}  // namespace

double written_size(Expr e) {
  ExprMap<double> sizes;
  for (const Expr node : nodes_below({e})) {
    double size = 1;
    for (std::size_t i = 0; i < node.arity(); ++i) size += sizes.at(node[i]);
    sizes.emplace(node, size);
  }
  return sizes.at(e);
}

Expr Simplifier::operator()(Expr e) {
  const double size = written_size(e);
  written_ += size;
  if (written_ > kMaxWritten) {
    throw Error(CONTACT_ERROR_LIMIT, "written out, the algebra has more than {:.0f} operations", kMaxWritten);
  }
  const Polynomial terms = expand(e, role::any);
  written_ += static_cast<double>(terms.size());
  const Expr expanded = to_expression(e.graph(), terms);
  return written_size(expanded) <= kMaxGrowth * size ? expanded : e;
}

}  // namespace contact
