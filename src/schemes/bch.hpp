// The Baker-Campbell-Hausdorff series of a product of exponentials, in the free Lie algebra on the pieces.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "schemes/scheme.hpp"

namespace contact {

// A Lyndon word is smaller than all its proper suffixes. It stands for a piece, or for the bracket of its two factors,
// and these brackets are a basis.
using Word = std::vector<std::size_t>;

// The second is the smallest proper suffix.
std::pair<Word, Word> factors_of(const Word& word);

// The coefficients of log(e^(w₁A₁) e^(w₂A₂) ...), for the words of up to `length` pieces. Those that cancel are left
// out. Time and memory grow as pieces^length.
std::map<Word, double> bch_series(const std::vector<Substep>& substeps, std::size_t pieces, std::size_t length);

}  // namespace contact
