#include "writing/held_rows.hpp"

namespace cli {

void HeldRows::add(std::size_t member, const std::vector<double>& values) {
  if (values.empty()) return;
  const std::uint64_t offset = scratch_.size();
  Chain& chain = chains_[member];
  if (chain.last == kNoPiece) {
    chain.first = offset;
  } else {
    scratch_.write_at(chain.last, bytes_of(&offset, 1));
  }
  chain.last = offset;
  const Link link{kNoPiece, values.size()};
  scratch_.append(bytes_of(&link, 1));
  scratch_.append(bytes_of(values.data(), values.size()));
}

void HeldRows::replay(std::size_t member, const std::function<void(const std::vector<double>&)>& take) const {
  std::vector<double> values;
  Link link;
  for (std::uint64_t offset = chains_[member].first; offset != kNoPiece; offset = link.next) {
    scratch_.read_at(offset, &link, sizeof link);
    values.resize(link.values);
    scratch_.read_at(offset + sizeof link, values.data(), values.size() * sizeof(double));
    take(values);
  }
}

// An empty list ends the pieces of each member.
void HeldRows::save(CheckpointWriter& file) const {
  for (std::size_t member = 0; member < chains_.size(); ++member) {
    replay(member, [&file](const std::vector<double>& values) { file.numbers(values); });
    file.numbers({});
  }
}

void HeldRows::load(CheckpointReader& file, std::size_t row_width) {
  for (std::size_t member = 0; member < chains_.size(); ++member) {
    for (std::vector<double> values = file.numbers(); !values.empty(); values = file.numbers()) {
      file.expect(values.size() % row_width == 0);
      add(member, values);
    }
  }
}

}  // namespace cli
