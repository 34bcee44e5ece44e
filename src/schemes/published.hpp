// The table of published coefficients.
#pragma once

#include "schemes/scheme.hpp"

namespace contact {

enum class Form : std::uint8_t {
  composition,  // each weight is the length of one Strang step
  splitting,    // the weights alternate between the first piece and the second
};

struct PublishedScheme {
  const char* name;
  int order;
  Form form;
  Structure structure;
  const char* citation;
  std::vector<long double> first_half;  // the weights are symmetric; these go up to and include the middle one
};

std::vector<PublishedScheme> published_schemes();

}  // namespace contact
