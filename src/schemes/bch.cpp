// The product and its logarithm are computed as power series in letters that do not commute. Multiplied out, the
// bracket of a Lyndon word is that word plus words that come later in the alphabet. So the first word that is left in
// the series gives the coefficient of its bracket. That bracket is subtracted, and so on until nothing is left.
#include "schemes/bch.hpp"

#include <algorithm>
#include <cmath>

namespace contact {
namespace {

// A smaller coefficient counts as zero. The published schemes meet their order conditions only to about this accuracy.
constexpr long double kCancelled = 1e-14L;

// series[k][w] is the coefficient of a word of k letters, which are the digits of w in the base "number of letters".
using Series = std::vector<std::vector<long double>>;

Series zero_series(std::size_t letters, std::size_t length) {
  Series series{{0}};
  while (series.size() <= length) series.emplace_back(series.back().size() * letters);
  return series;
}

void multiply_by_exponential(Series& series, Substep substep) {
  const std::size_t letters = series[1].size();
  for (std::size_t from = series.size() - 1; from-- > 0;) {
    for (std::size_t start = 0; start < series[from].size(); ++start) {
      long double term = series[from][start];
      for (std::size_t to = from + 1, word = start; to < series.size(); ++to) {
        word = word * letters + substep.piece;
        term *= substep.weight / static_cast<long double>(to - from);
        series[to][word] += term;
      }
    }
  }
}

// The logarithm of a series 1 + X, by Horner's rule: log(1 + X) = X(1 − X(1/2 − X(1/3 − ...))).
Series logarithm(const Series& series) {
  const std::size_t length = series.size() - 1;
  Series total = zero_series(series[1].size(), length);
  for (std::size_t k = length; k > 0; --k) {
    total[0][0] = (k % 2 == 1 ? 1.0L : -1.0L) / static_cast<long double>(k);
    Series product = zero_series(series[1].size(), length);
    for (std::size_t left = 1; left <= length; ++left) {
      for (std::size_t right = 0; left + right <= length; ++right) {
        const std::size_t count = total[right].size();
        for (std::size_t word = 0; word < product[left + right].size(); ++word) {
          product[left + right][word] += series[left][word / count] * total[right][word % count];
        }
      }
    }
    total = std::move(product);
  }
  return total;
}

Word smallest_suffix(const Word& word) {
  Word smallest{word.back()};
  for (auto start = word.begin() + 1; start != word.end(); ++start) smallest = std::min(smallest, {start, word.end()});
  return smallest;
}

Word concatenated(Word first, const Word& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

// The bracket of a Lyndon word as a sum of words: [A, B] = AB − BA.
std::map<Word, int> multiplied_out(const Word& word) {
  if (word.size() == 1) return {{Word{word.front()}, 1}};  // GCC 14 warns wrongly of a copy of the word
  const auto [first, second] = factors_of(word);
  const std::map<Word, int> right = multiplied_out(second);
  std::map<Word, int> commutator;
  for (const auto& [a, i] : multiplied_out(first)) {
    for (const auto& [b, j] : right) {
      commutator[concatenated(a, b)] += i * j;
      commutator[concatenated(b, a)] -= i * j;
    }
  }
  return commutator;
}

}  // namespace

std::pair<Word, Word> factors_of(const Word& word) {
  const Word suffix = smallest_suffix(word);
  return {{word.begin(), word.end() - static_cast<std::ptrdiff_t>(suffix.size())}, suffix};
}

std::map<Word, double> bch_series(const std::vector<Substep>& substeps, std::size_t pieces, std::size_t length) {
  Series series = zero_series(pieces, length);
  series[0][0] = 1;
  for (const Substep substep : substeps) multiply_by_exponential(series, substep);
  series = logarithm(series);

  std::map<Word, double> coefficients;
  for (std::size_t size = 1; size <= length; ++size) {
    for (std::size_t number = 0; number < series[size].size(); ++number) {
      Word word(size);
      for (std::size_t i = size, digits = number; i-- > 0; digits /= pieces) word[i] = digits % pieces;
      const long double coefficient = series[size][number];
      if (std::abs(coefficient) < kCancelled || (size > 1 && smallest_suffix(word) < word)) continue;
      coefficients[word] = static_cast<double>(coefficient);
      for (const auto& [other, count] : multiplied_out(word)) {
        std::size_t place = 0;
        for (const std::size_t letter : other) place = place * pieces + letter;
        series[size][place] -= count * coefficient;
      }
    }
  }
  return coefficients;
}

}  // namespace contact
