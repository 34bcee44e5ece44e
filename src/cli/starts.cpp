#include "starts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <unordered_map>

#include "errors.hpp"
#include "headings.hpp"
#include "writing/output.hpp"

namespace cli {

std::unique_ptr<NumberTable> open_starts(const std::string& path, const contact::Integrator& integrator) {
  auto table = std::make_unique<NumberTable>(TextFile(path), heading_test(integrator));
  if (!table->layout().header) {
    table->refuse("the numbers need a header above them that names variables and parameters, such as x,p,gamma");
  }
  return table;
}

Starts::Starts(NumberTable& table, Problem& problem, const std::string& scratch_folder, Console& console)
    : rows_(scratch_folder) {
  const std::vector<std::string> meanings = read_headings(table, problem, console);
  std::vector<std::size_t> columns;
  std::vector<std::pair<std::size_t, std::size_t>> repeats;  // a column, and the place in a row that it must agree with
  std::unordered_map<std::string_view, std::size_t> places;
  for (std::size_t column = 0; column < meanings.size(); ++column) {
    if (meanings[column].empty()) continue;
    const auto [place, is_new] = places.emplace(meanings[column], names_.size());
    if (is_new) {
      names_.push_back(meanings[column]);
      columns.push_back(column);
    } else {
      repeats.emplace_back(column, place->second);
    }
  }

  std::vector<double> values(columns.size());
  do {
    for (std::size_t i = 0; i < columns.size(); ++i) values[i] = table.number(columns[i]);
    for (const auto& [column, place] : repeats) {
      if (table.number(column) != values[place]) table.refuse(fmt::format("{} has two values", names_[place]));
    }
    const std::string_view bytes = bytes_of(values.data(), values.size());
    rows_.append(bytes);
    checksum_ = checksum_after(checksum_, bytes);
    ++count_;
  } while (table.next_row());
}

std::string Starts::digest() const {
  return fmt::format("{} {}", fmt::join(names_, ";"), cli::digest(static_cast<std::uint64_t>(count_), checksum_));
}

const double* Starts::row(std::int64_t index) {
  constexpr std::int64_t kValuesAtHand = 1 << 13;
  const auto width = static_cast<std::int64_t>(names_.size());
  if (index < first_at_hand_ || (index - first_at_hand_) * width >= static_cast<std::int64_t>(at_hand_.size())) {
    first_at_hand_ = index;
    at_hand_.resize(static_cast<std::size_t>(width * std::min(1 + kValuesAtHand / width, count_ - index)));
    rows_.read_at(static_cast<std::uint64_t>(index * width) * sizeof(double), at_hand_.data(),
                  at_hand_.size() * sizeof(double));
  }
  return at_hand_.data() + (index - first_at_hand_) * width;
}

}  // namespace cli
