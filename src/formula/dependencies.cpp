#include "formula/dependencies.hpp"

#include <algorithm>
#include <map>
#include <vector>

#include "formula/array.hpp"
#include "formula/function_names.hpp"
#include "symbolic/expression.hpp"

namespace contact {
namespace {

using Definitions = std::vector<const Definition*>;

// The definition that the node refers to, if any. An index that is not a plain number may mean any element.
const Definition* definition_of(const Syntax& node, const Statements& model) {
  if (node.kind != Syntax::Kind::element) return model.find(node.name);
  const Syntax& index = node.children[0];
  const bool is_plain = index.kind == Syntax::Kind::number && is_whole(index.value) && index.value <= kMaxIndex;
  const Definition* one =
      is_plain ? model.find(element_key(node.name, static_cast<std::int64_t>(index.value))) : nullptr;
  return one != nullptr ? one : model.find(array_key(node.name));
}

// Finds the definitions that each definition uses. The key of a whole array uses all its elements.
class Uses {
 public:
  explicit Uses(const Statements& model) {
    for (const Definition& definition : model.definitions()) {
      Definitions& used = uses_[&definition];
      if (definition.body) used = joined_with(std::move(used), *definition.body, definition.arguments, model);
      const std::size_t bracket = definition.key.find('[');
      const Definition* array =
          bracket == std::string::npos ? nullptr : model.find(array_key(definition.key.substr(0, bracket)));
      if (array != nullptr && array != &definition) uses_[array].push_back(&definition);
    }
  }

  const Definitions& of(const Definition* definition) const { return uses_.at(definition); }

  static Definitions joined_with(Definitions used, const Syntax& tree, std::vector<std::string_view> locals,
                                 const Statements& model) {
    visit_names(tree, locals, [&](const Syntax& node) {
      if (const Definition* other = definition_of(node, model)) used.push_back(other);
    });
    return used;
  }

 private:
  std::map<const Definition*, Definitions> uses_;
};

Error circle_error(const Statements& model, Definitions::const_iterator first, Definitions::const_iterator last) {
  std::string path;
  for (auto step = first + 1; step != last; ++step) path += (path.empty() ? ", through " : ", ") + (*step)->key;
  const bool is_reserved = (*first)->key == "L" || (*first)->key == "H";
  const char* advice = is_reserved ? ". If you meant a length or a field, give it another name" : "";
  return model.source().error((*first)->head.begin,
                              fmt::format("{} is defined by itself{}; a definition cannot be recursive{}",
                                          model.source().shown((*first)->head), excerpt(path), advice));
}

// Each definition comes after all those that it uses. The search keeps a stack of its own, since a chain may be long.
Definitions in_order(const Statements& model, const Uses& uses) {
  Definitions order;
  std::map<const Definition*, bool> is_done;  // has all that the search has reached
  for (const Definition& root : model.definitions()) {
    if (!is_done.emplace(&root, false).second) continue;
    Definitions path{&root};
    std::vector<std::size_t> visited{0};
    while (!path.empty()) {
      if (visited.back() == uses.of(path.back()).size()) {
        is_done[order.emplace_back(path.back())] = true;
        path.pop_back();
        visited.pop_back();
        continue;
      }
      const Definition* next = uses.of(path.back())[visited.back()++];
      const auto [entry, is_new] = is_done.emplace(next, false);
      if (!is_new && !entry->second)
        throw circle_error(model, std::find(path.cbegin(), path.cend(), next), path.cend());
      if (!is_new) continue;
      path.push_back(next);
      visited.push_back(0);
    }
  }
  return order;
}

// Follows the syntax down into indices and ranges, and notes the names that stand there.
class SizeSearch {
 public:
  explicit SizeSearch(const Statements& model) : model_(model) {}

  void search(const Syntax& tree, const Definition* owner, bool is_index) {
    owner_ = owner;
    visit(tree, is_index);
  }

  std::set<const Definition*> sizes;
  std::set<std::string_view> without_value;

 private:
  void visit(const Syntax& node, bool is_index) {
    if (node.kind == Syntax::Kind::sum) {
      visit(node.children[0], true);
      visit(node.children[1], true);
      indices_.push_back(node.name);
      visit(node.children[2], is_index);
      indices_.pop_back();
      return;
    }
    if (is_index && mentions_name(node)) note(node);
    const bool has_indices =
        node.kind == Syntax::Kind::modulo || (node.kind == Syntax::Kind::element && !may_be_mathematicas(node.name));
    const Definition* callee = node.kind == Syntax::Kind::call ? model_.find(node.name) : nullptr;
    for (std::size_t i = 0; i < node.children.size(); ++i) {
      const bool is_passed_on = callee != nullptr && arguments_.count({callee, callee->arguments[i]}) != 0;
      visit(node.children[i], is_index || has_indices || is_passed_on);
    }
  }

  void note(const Syntax& node) {
    const auto is_among = [&node](const std::vector<std::string_view>& names) {
      return node.kind == Syntax::Kind::name && std::find(names.begin(), names.end(), node.name) != names.end();
    };
    if (is_among(indices_)) return;
    if (owner_ != nullptr && is_among(owner_->arguments)) {
      arguments_.emplace(owner_, node.name);
    } else if (const Definition* definition = definition_of(node, model_)) {
      sizes.insert(definition);
    } else if (node.kind == Syntax::Kind::name && !is_variable(node.name)) {
      without_value.insert(node.name);
    }
  }

  bool is_variable(std::string_view name) const {
    if (name == "u" || name == "t" || is_pi(name)) return true;
    if (model_.positions().empty()) return name == "n" || is_plain_coordinate(name);
    return model_.positions_called(name.substr(name.substr(0, 2) == "p_" ? 2 : 0)).has_value();
  }

  const Statements& model_;
  const Definition* owner_ = nullptr;
  std::vector<std::string_view> indices_;                               // of the sums around the present node
  std::set<std::pair<const Definition*, std::string_view>> arguments_;  // that their functions use as indices
};

Names names_behind(const Syntax& tree, const Statements& model) {
  const Uses uses(model);
  Names names = names_in(tree);
  std::set<const Definition*> seen;
  for (Definitions waiting = Uses::joined_with({}, tree, {}, model); !waiting.empty();) {
    const Definition* definition = waiting.back();
    waiting.pop_back();
    if (!seen.insert(definition).second) continue;
    waiting.insert(waiting.end(), uses.of(definition).begin(), uses.of(definition).end());
    if (!definition->body) continue;
    Names more = names_in(*definition->body, definition->arguments);
    names.plain.merge(more.plain);
    names.indexed.merge(more.indexed);
  }
  return names;
}

}  // namespace

// The first pass goes from the used to the users, so that it knows which arguments of a function are indices before it
// meets a call. The second goes back, since all that a size is computed from is a size too.
std::set<std::string_view> mark_definitions(const Statements& model, std::deque<Definition>& definitions) {
  const Uses uses(model);
  const Definitions order = in_order(model, uses);
  SizeSearch search(model);
  if (model.positions().empty() && model.find("n") != nullptr) search.sizes.insert(model.find("n"));
  for (const Definition* definition : order) {
    if (definition->body) search.search(*definition->body, definition, false);
  }
  for (const DeclaredPositions& declared : model.positions()) {
    for (const Syntax& end : declared.ends) search.search(end, nullptr, true);
  }
  for (auto definition = order.rbegin(); definition != order.rend(); ++definition) {
    if (search.sizes.count(*definition) == 0) continue;
    search.sizes.insert(uses.of(*definition).begin(), uses.of(*definition).end());
    if ((*definition)->body) search.search(*(*definition)->body, *definition, true);
  }
  std::map<const Definition*, Definition*> writable;
  for (Definition& definition : definitions) writable[&definition] = &definition;
  for (const Definition* definition : order) {
    const Definitions& used = uses.of(definition);
    writable[definition]->is_size = search.sizes.count(definition) != 0;
    writable[definition]->may_move =
        (definition->body && may_move(*definition->body, &model)) ||
        std::any_of(used.begin(), used.end(), [](const Definition* other) { return other->may_move; });
  }
  return search.without_value;
}

bool may_move(const Syntax& tree, const Statements* model) {
  bool moves = false;
  std::vector<std::string_view> locals;
  visit_names(tree, locals, [&](const Syntax& node) {
    const Definition* definition = model == nullptr ? nullptr : definition_of(node, *model);
    const bool has_own_names = model != nullptr && !model->positions().empty();
    const bool is_momentum =
        has_own_names ? node.name.substr(0, 2) == "p_" && model->positions_called(node.name.substr(2)).has_value()
                      : node.name.front() == 'p' && is_plain_coordinate(node.name);
    moves = moves || node.is_rate || is_momentum || (definition != nullptr && definition->may_move);
  });
  return moves;
}

Names names_of_term(TermText term, const Vocabulary& vocabulary) {
  if (term.is_model) return names_behind(*vocabulary.model->main().body, *vocabulary.model);
  const SourceText source{term.text};
  const Syntax tree = parse_syntax(source, source.whole(), vocabulary);
  return vocabulary.model ? names_behind(tree, *vocabulary.model) : names_in(tree);
}

}  // namespace contact
