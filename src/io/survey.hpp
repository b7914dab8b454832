#pragma once

#include "io/input/input.hpp"

namespace motley {

struct Degrees {
  std::uint64_t least = ~std::uint64_t{0};
  std::uint64_t most = 0;
  std::uint64_t zeros = 0;
};

// What `motley info` shows beyond the counts.
struct Survey {
  Degrees colored;
  Degrees others;  // a matrix's other side
  std::string first_label;
  std::string last_label;
};

// Collective.
Survey survey(Comm& comm, const Input& input);

}  // namespace motley
