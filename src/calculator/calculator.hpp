// The algebra of Hamiltonians from text to text. contact.h lists the operations.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace contact {

std::string derive(std::size_t n, std::string_view operation, std::string_view formulas, std::string_view options);

struct Classification {
  bool strict;
  std::int64_t degree;  // in p, or −1
};

Classification classify(std::size_t n, std::string_view formula);

}  // namespace contact
