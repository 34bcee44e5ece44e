#include "formula/formula.hpp"

#include <utility>

#include "formula/lagrangian.hpp"

namespace contact {

Expr parse_formula(Graph& graph, std::string_view text) { return parse_term(graph, {text}); }

Vector parse_formulas(Graph& graph, std::string_view text, Reader::Context context) {
  const SourceText source{text};
  Reader reader(graph, std::move(context));
  Vector values;
  for (const Span part : parts_between(source, source.whole(), TokenKind::semicolon)) {
    values.push_back(reader.read(parse_syntax(source, part, graph.vocabulary()), source));
  }
  return values;
}

// A constant of a model is a parameter even if H does not use it, since an event or a sampled formula may.
Expr parse_term(Graph& graph, TermText term, Loops* loops, Reading terms) {
  Reader::Context context;
  context.loops = loops;
  context.terms = terms;
  const SourceText source{term.text};
  if (!term.is_model)
    return Reader(graph, context).read(parse_syntax(source, source.whole(), graph.vocabulary()), source);
  const Statements& model = *graph.vocabulary().model;
  for (const Definition& definition : model.definitions()) {
    if (definition.is_default() && definition.arguments.empty()) graph.parameter(definition.key);
  }
  if (model.is_lagrangian()) return transform_lagrangian(graph, loops, terms).hamiltonian;
  return Reader(graph, context).read(*model.main().body, model.source());
}

}  // namespace contact
