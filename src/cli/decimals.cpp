#include "decimals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace cli {

double decimal(double digits, int exponent) {
  std::array<char, 400> text{};  // room for any double, written without an exponent
  char* end = std::to_chars(text.data(), text.data() + text.size(), digits + 0.0, std::chars_format::fixed).ptr;
  end = fmt::format_to(end, "e{}", exponent);
  double value = 0;
  std::from_chars(text.data(), end, value);
  return value;
}

std::optional<double> digits_of(double value, int exponent) {
  const double nearest = std::round(value / decimal(1, exponent));
  for (const double digits : {nearest, nearest - 1, nearest + 1}) {
    if (decimal(digits, exponent) == value) return digits;
  }
  return std::nullopt;
}

Spacing::Spacing(double first, double last, std::int64_t count) : first_(first), last_(last), count_(count) {
  const double farthest = std::max(std::abs(first), std::abs(last));
  if (farthest == 0) return;
  for (auto exponent = static_cast<int>(std::floor(std::log10(farthest)));
       farthest * static_cast<double>(count) < kLargestWhole * decimal(1, exponent) && !exponent_; --exponent) {
    const std::optional<double> first_digits = digits_of(first, exponent);
    const std::optional<double> last_digits = digits_of(last, exponent);
    if (!first_digits || !last_digits) continue;
    first_ = *first_digits;
    last_ = *last_digits;
    exponent_ = exponent;
  }
}

double Spacing::operator[](std::int64_t i) const {
  const auto done = static_cast<double>(i);
  const auto parts = static_cast<double>(std::max<std::int64_t>(count_ - 1, 1));
  if (exponent_) return decimal((first_ * (parts - done) + last_ * done) / parts, *exponent_);
  return first_ == last_ ? first_ : first_ * ((parts - done) / parts) + last_ * (done / parts);
}

}  // namespace cli
