#pragma once

#include "motley/motley.hpp"
#include "pipeline/call.hpp"

namespace motley {

struct ResultMaker {
  static Result make(CallOutcome outcome);
};

// Sorts the vertices by color, keeping their order. `starts` has an entry more than there are colors.
// Throws if a color is beyond them.
template <class Index>
void list_classes(std::span<const Color> colors, std::span<Index> starts, Index* members);

}  // namespace motley
