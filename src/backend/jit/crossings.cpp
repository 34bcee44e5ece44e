#include "backend/jit/crossings.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <optional>

#include "symbolic/rounding.hpp"

namespace contact {
namespace {

// The rows for two times that mirror each other in the middle of the step have w_ij + w_i'j' = b_j, where j' is the
// stage opposite to j. Returns the row that mirrors the first, if all those between them form such pairs too.
std::optional<std::size_t> mirror_of_first(const std::vector<double>& matrix, std::size_t s) {
  for (std::size_t last = s - 1; s % 2 == 0 && last >= 2; --last) {
    const std::size_t size = (last + 1) * s;
    const auto sum_at = [&](std::size_t k) { return matrix[k] + matrix[size - 1 - k]; };
    std::size_t k = 0;
    while (k < size && std::abs(sum_at(k) - sum_at(k % s)) <= kEpsilon) ++k;
    if (k == size) return last;
  }
  return std::nullopt;
}

}  // namespace

std::size_t Pool::index_of(const std::vector<double>& numbers, std::size_t width) {
  const auto [entry, is_new] = indices_.emplace(numbers, all.size());
  if (is_new) {
    all.insert(all.end(), numbers.begin(), numbers.end());
    all.resize((all.size() + width - 1) / width * width);
  }
  return entry->second;
}

std::size_t Pool::index_of_integers(const std::vector<std::size_t>& numbers, std::size_t width) {
  const std::size_t first = all.size();
  all.resize(first + (numbers.size() + width - 1) / width * width);
  if (!numbers.empty()) std::memcpy(&all[first], numbers.data(), numbers.size() * sizeof(double));
  return first;
}

Values CrossingEmitter::operator()(const CrossingPhase& phase, const Values& of, Value base, bool has_stages) const {
  switch (phase.kind) {
    case Crossing::Kind::previous: return previous(of, base);
    case Crossing::Kind::total: return {total(program_.weights[phase.weights], of)};
    case Crossing::Kind::largest: return {has_stages ? largest(of) : of.front()};
    case Crossing::Kind::mix: break;
  }
  const Matrix& matrix = program_.weights[phase.weights];
  if (!program_.has_members) return mix_in_lanes(matrix, of, base);
  const std::optional<std::size_t> last = mirror_of_first(matrix, program_.stages);
  return last ? mirrored_mix(matrix, *last, of, base) : mix_of_members(matrix, of, base);
}

// Adds the terms up in several chains, which the processor works on at the same time. `start` may be null.
Value CrossingEmitter::combination(const std::vector<Term>& terms, Value start, std::size_t chains) const {
  const std::size_t width = ir_.shape().width;
  Values sums;
  std::size_t chain = 0;
  for (auto [weights, value] : terms) {
    if (std::all_of(weights.begin(), weights.end(), [](double weight) { return weight == 0; })) continue;
    weights.resize(width, weights.front());
    Value weight = ir_.load(ir_.offset(ir_.parameter(1), pool_.index_of(weights, width)), 0, 0);
    if (chain < sums.size()) {
      sums[chain] = math_.multiply_add(weight, value, sums[chain]);
    } else if (chain == 0 && start != nullptr) {
      sums.push_back(math_.multiply_add(weight, value, start));
    } else {
      sums.push_back(LLVMBuildFMul(builder_, weight, value, ""));
    }
    if (++chain == chains) chain = 0;
  }
  for (std::size_t i = 0; i + 1 < sums.size(); i += 2) sums.push_back(add(sums[i], sums[i + 1]));
  if (!sums.empty()) return sums.back();
  return start != nullptr ? start : ir_.constant(0);
}

// Each lane must meet each stage. Exchanging lanes in all patterns does that with fewer and quicker shuffles than
// copying each stage to all lanes. The base is added last, so that the result is rounded only once at its own size.
Values CrossingEmitter::mix_in_lanes(const Matrix& matrix, const Values& of, Value base) const {
  const std::size_t width = ir_.shape().width;
  const std::size_t s = program_.stages;
  std::vector<std::vector<Term>> terms(of.size());
  for (std::size_t pattern = 0; pattern < width; ++pattern) {
    for (std::size_t from = 0; from < of.size(); ++from) {
      Value value = exchanged(of[from], pattern);
      for (std::size_t part = 0; part < of.size(); ++part) {
        Term& term = terms[part].emplace_back(Term{{}, value});
        for (std::size_t lane = 0; lane < width; ++lane) {
          const std::size_t j = from * width + (lane ^ pattern);
          term.weights.push_back(j < s ? matrix[program_.stage_at(part, lane) * s + j] : 0);
        }
      }
    }
  }
  Values result;
  for (const std::vector<Term>& of_part : terms) result.push_back(add(base, combination(of_part, nullptr, 4)));
  return result;
}

Values CrossingEmitter::mix_of_members(const Matrix& matrix, const Values& of, Value base) const {
  Values result;
  for (std::size_t i = 0; i < of.size(); ++i) {
    std::vector<Term> terms;
    terms.reserve(of.size());
    for (std::size_t j = 0; j < of.size(); ++j) terms.push_back({{matrix[i * of.size() + j]}, of[j]});
    result.push_back(combination(terms, base, 1));
  }
  return result;
}

// In the sums f_j + f_j' and the differences f_j − f_j' of opposite stages, two rows that mirror each other differ only
// in a sign. That halves the multiplications.
Values CrossingEmitter::mirrored_mix(const Matrix& matrix, std::size_t last, const Values& of, Value base) const {
  const std::size_t s = of.size();
  const auto at = [&](std::size_t i, std::size_t j) { return matrix[i * s + j]; };
  const auto half_weight = [&](std::size_t j) { return (at(0, j) + at(last, s - 1 - j)) / 2; };
  Values sums;
  Values differences;
  std::vector<Term> to_middle;
  for (std::size_t j = 0; j < s / 2; ++j) {
    sums.push_back(add(of[j], of[s - 1 - j]));
    differences.push_back(subtract(of[j], of[s - 1 - j]));
    to_middle.push_back({{half_weight(j)}, sums.back()});
  }
  Value middle = combination(to_middle, base, 1);
  Values result(s);
  for (std::size_t i = 0; i < s; ++i) {
    if (result[i] != nullptr) continue;
    std::vector<Term> even;
    std::vector<Term> odd;
    for (std::size_t j = 0; j < s / 2; ++j) {
      even.push_back({{(at(i, j) - at(i, s - 1 - j)) / 2}, differences[j]});
      odd.push_back({{(at(i, j) + at(i, s - 1 - j)) / 2 - half_weight(j)}, sums[j]});
    }
    Value mean = combination(even, middle, 1);
    Value offset = combination(odd, nullptr, 1);
    result[i] = add(mean, offset);
    if (2 * i < last) result[last - i] = subtract(mean, offset);
  }
  return result;
}

Values CrossingEmitter::previous(const Values& of, Value base) const {
  const std::size_t width = ir_.shape().width;
  Values result;
  for (std::size_t part = 0; part < of.size(); ++part) {
    Value before = part == 0 ? base : of[part - 1];
    std::vector<std::size_t> lanes;
    lanes.reserve(width);
    for (std::size_t lane = 0; lane < width; ++lane) lanes.push_back(width - 1 + program_.stage_at(part, lane) % width);
    result.push_back(program_.has_members ? before : shuffled(before, of[part], lanes));
  }
  return result;
}

Value CrossingEmitter::total(const std::vector<double>& weights, const Values& of) const {
  const std::size_t together = program_.has_members ? 1 : ir_.shape().width;
  std::vector<Term> terms;
  for (std::size_t part = 0; part < of.size(); ++part) {
    Term& term = terms.emplace_back(Term{{}, of[part]});
    for (std::size_t j = part * together; j < (part + 1) * together; ++j) {
      term.weights.push_back(j < weights.size() ? weights[j] : 0);
    }
  }
  Value sum = combination(terms, nullptr, program_.has_members ? 2 : 1);
  for (std::size_t pattern = 1; pattern < together; pattern *= 2) sum = add(sum, exchanged(sum, pattern));
  return sum;
}

Value CrossingEmitter::largest(const Values& of) const {
  const auto larger = [this](Value a, Value b) {
    return LLVMBuildSelect(builder_, LLVMBuildFCmp(builder_, LLVMRealOGT, a, b, ""), a, b, "");
  };
  Value most = of.front();
  for (std::size_t part = 1; part < of.size(); ++part) most = larger(most, of[part]);
  for (std::size_t pattern = 1; !program_.has_members && pattern < ir_.shape().width; pattern *= 2) {
    most = larger(most, exchanged(most, pattern));
  }
  return most;
}

// Lane l of the result is lane l XOR pattern of the vector.
Value CrossingEmitter::exchanged(Value vector, std::size_t pattern) const {
  std::vector<std::size_t> lanes(ir_.shape().width);
  for (std::size_t lane = 0; lane < lanes.size(); ++lane) lanes[lane] = lane ^ pattern;
  return pattern == 0 ? vector : shuffled(vector, vector, lanes);
}

// Picks lanes from the two vectors, where those of the second are counted after those of the first.
Value CrossingEmitter::shuffled(Value first, Value second, const std::vector<std::size_t>& lanes) const {
  Values indices;
  for (const std::size_t lane : lanes) indices.push_back(LLVMConstInt(LLVMInt32TypeInContext(ir_.context()), lane, 0));
  return LLVMBuildShuffleVector(builder_, first, second,
                                LLVMConstVector(indices.data(), static_cast<unsigned>(indices.size())), "");
}

}  // namespace contact
