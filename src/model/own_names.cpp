#include "model/own_names.hpp"

#include "formula/reader.hpp"
#include "geometry/states.hpp"

namespace contact {
namespace {

Statements::Sizes sizes_in(const Options& options) {
  Statements::Sizes sizes;
  for (const std::string& key : options.keys_for("size.NAME")) {
    sizes[key.substr(key.find('.') + 1)] = static_cast<double>(options.get<std::size_t>(key));
  }
  return sizes;
}

std::size_t checked_count(std::int64_t n, const Statements& model, Span where) {
  try {
    return checked_dimension(n);
  } catch (const Error& error) {
    throw model.source().error(where.begin, error.what(), n < 1 ? CONTACT_ERROR_FORMULA : error.status());
  }
}

}  // namespace

// Ranges and constants do not depend on the state, so they are read while each array still counts as one position.
bool read_own_names(std::string_view text, const Options& options, Vocabulary& vocabulary) {
  vocabulary.model = std::make_shared<Statements>(text, sizes_in(options), vocabulary);
  const Statements& model = *vocabulary.model;
  for (const DeclaredPositions& declared : model.positions()) {
    vocabulary.positions.push_back(
        {std::string(declared.name), !declared.ends.empty(), 1, 1, vocabulary.positions.size()});
    vocabulary.n = vocabulary.positions.size();
  }
  Graph graph(std::make_shared<Vocabulary>(vocabulary));
  Reader reader(graph, {});

  for (const Definition& definition : model.definitions()) {
    if (!definition.is_constant) continue;
    const Expr value = reader.read(*definition.body, model.source());
    if (!value.is_constant()) continue;  // such as a bracket of numbers
    (definition.is_size ? vocabulary.sizes : vocabulary.defaults)[definition.key] = value.value();
  }

  if (model.positions().empty()) {
    const Definition* n = model.find("n");
    if (n == nullptr) return false;
    vocabulary.n = options.find<std::size_t>("n").value_or(0);
    if (vocabulary.n == 0) vocabulary.n = checked_count(reader.read_index(*n->body, model.source()), model, n->head);
    vocabulary.sizes["n"] = static_cast<double>(vocabulary.n);
    return true;
  }
  vocabulary.n = 0;
  for (std::size_t i = 0; i < model.positions().size(); ++i) {
    const DeclaredPositions& declared = model.positions()[i];
    Positions& named = vocabulary.positions[i];
    named.place = vocabulary.n;
    if (named.is_array) {
      named.first = reader.read_index(declared.ends[0], model.source());
      named.last = reader.read_index(declared.ends[1], model.source());
    }
    if (named.last < named.first) {
      throw model.source().error(declared.span.begin, fmt::format("the array {} runs from {} to {}, so it is empty",
                                                                  excerpt(named.name), named.first, named.last));
    }
    vocabulary.n =
        checked_count(static_cast<std::int64_t>(vocabulary.n) + named.last - named.first + 1, model, declared.span);
  }
  if (options.find<std::size_t>("n").value_or(vocabulary.n) != vocabulary.n) {
    throw Error(CONTACT_ERROR_OPTION, "n is given as {}, but the model's line \"positions\" names {}",
                options.get<std::size_t>("n"), vocabulary.n);
  }
  return true;
}

}  // namespace contact
