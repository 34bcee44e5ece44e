// Gives names to tables (symbolic/spline.hpp), so that formulas can call them.
#pragma once

#include <memory>

#include "symbolic/spline.hpp"
#include "symbolic/vocabulary.hpp"

namespace contact {

// Adds the table under its name, or gives its points to one that was only announced. Refuses a name that a formula
// cannot call, or that is taken.
void add_table_to(Vocabulary& vocabulary, std::shared_ptr<const Spline> table);

// Refuses a table that was announced and has no points.
void require_points(const Vocabulary& vocabulary);

}  // namespace contact
