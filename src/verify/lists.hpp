#pragma once

#include "comm/comm.hpp"
#include "shard/view.hpp"

namespace motley {

// A value for each vertex that stands for its color; the narrower, the faster. 0 is no color.
using AnyColors =
    std::variant<std::monostate, const std::uint8_t*, const std::uint16_t*, const std::uint32_t*>;

// The counts are over all ranks.
struct Inspection {
  bool tidy = false;  // all ids are vertices, each list ascends strictly, and each entry has its mirror image
  std::uint64_t loops = 0;
  std::uint64_t clashes = 0;  // entries, loops aside, whose ends have one color
};

// Collective. Reads a caller's lists of global ids once. Mirror images are matched by a 64-bit hash; the
// colors, which only one process can give, are checked exactly, so their validity never rests on it.
Inspection inspect_lists(Comm& comm, const AnyLists& lists, const Ranges& ranges, AnyColors colors = {});

}  // namespace motley
