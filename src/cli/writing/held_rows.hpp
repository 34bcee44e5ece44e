// The rows of members that run side by side. They wait here, since the output has them member by member, each with the
// status in which its member ends.
#pragma once

#include <functional>
#include <vector>

#include "writing/checkpoint_file.hpp"
#include "writing/scratch.hpp"

namespace cli {

class HeldRows {
 public:
  HeldRows(std::size_t members, const std::string& folder) : chains_(members), scratch_(folder) {}

  // Adds the values of some whole rows.
  void add(std::size_t member, const std::vector<double>& values);

  // Hands over the member's values in the pieces in which they were added.
  void replay(std::size_t member, const std::function<void(const std::vector<double>&)>& take) const;

  void save(CheckpointWriter& file) const;
  void load(CheckpointReader& file, std::size_t row_width);

 private:
  static constexpr std::uint64_t kNoPiece = ~std::uint64_t{0};

  // In the scratch space, each piece follows a link.
  struct Link {
    std::uint64_t next = kNoPiece;  // the offset of the member's next link
    std::uint64_t values = 0;
  };

  struct Chain {
    std::uint64_t first = kNoPiece;
    std::uint64_t last = kNoPiece;
  };

  std::vector<Chain> chains_;
  Scratch scratch_;
};

}  // namespace cli
