// The Baker-Campbell-Hausdorff (BCH) series, which writes a product of exponentials as the exponential of a sum of
// nested brackets. The modified Hamiltonian of a scheme is that sum. Here the pieces are only letters, numbered from 0.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "schemes/scheme.hpp"

namespace contact {

// The nested brackets are named by Lyndon words: those that come before all their proper suffixes in alphabetical
// order. For example, the word AAB stands for [A, [A, B]]. These brackets are a basis of all nested brackets.
using Word = std::vector<std::size_t>;

// Cuts a Lyndon word into the two words whose bracket it stands for. The second is its alphabetically first proper
// suffix.
std::pair<Word, Word> factors_of(const Word& word);

// The coefficient of each Lyndon word of up to `length` letters in log(e^(w₁A₁) e^(w₂A₂) ...), where substep i runs the
// piece Aᵢ with the weight wᵢ. Words whose coefficient is zero are left out. Time and memory grow as pieces^length.
std::map<Word, double> bch_series(const std::vector<Substep>& substeps, std::size_t pieces, std::size_t length);

}  // namespace contact
