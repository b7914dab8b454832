#pragma once

#include <span>

#include "comm/comm.hpp"
#include "graph/view.hpp"

namespace motley {

// The counts are over all ranks.
struct Inspection {
  bool tidy = false;  // all ids are vertices, each list ascends strictly, and each entry has its mirror image
  std::uint64_t loops = 0;
  std::uint64_t clashes = 0;  // entries, loops aside, whose ends have one color
};

// Collective. Reads a caller's lists of global ids once. Mirror images are matched by a 64-bit hash; the
// colors, which only one process can give, are checked exactly, so their validity never rests on it.
Inspection inspect_lists(Comm& comm, const AnyLists& lists, const Ranges& ranges,
                         std::span<const Color> colors);

}  // namespace motley
