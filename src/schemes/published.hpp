// The table of published coefficients.
#pragma once

#include "schemes/scheme.hpp"

namespace contact {

enum class Form : std::uint8_t {
  composition,  // the weights are those of Strang steps
  splitting,    // the weights alternate between the first piece and the second
};

struct PublishedScheme {
  const char* name;
  int order;
  Form form;
  Structure structure;
  const char* citation;
  std::vector<long double> first_half;  // of a palindrome, up to and including its middle
};

std::vector<PublishedScheme> published_schemes();

}  // namespace contact
