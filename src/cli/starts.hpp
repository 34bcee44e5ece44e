// The file of --starts: a table whose header names variables and parameters, with one member in each row.
#pragma once

#include <contact/contact.hpp>
#include <string>
#include <vector>

#include "console.hpp"
#include "problem.hpp"
#include "reading/number_table.hpp"
#include "writing/scratch.hpp"

namespace cli {

// Reads up to the first row. The integrator's names only serve to find the header.
std::unique_ptr<NumberTable> open_starts(const std::string& path, const contact::Integrator& integrator);

// Holds the numbers of the columns that count. All rows are read at once, so that a fault in any of them is found
// before the run begins, and the file may be a pipe.
class Starts {
 public:
  Starts(NumberTable& table, Problem& problem, const std::string& scratch_folder, Console& console);

  const std::vector<std::string>& names() const { return names_; }
  std::int64_t count() const { return count_; }
  std::string digest() const;

  // The values of a row, which last until the next call.
  const double* row(std::int64_t index);

 private:
  std::vector<std::string> names_;
  std::int64_t count_ = 0;
  std::uint64_t checksum_ = 0;
  Scratch rows_;
  std::vector<double> at_hand_;  // some rows, from `first_at_hand_` on
  std::int64_t first_at_hand_ = 0;
};

}  // namespace cli
