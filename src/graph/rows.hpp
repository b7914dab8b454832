#pragma once

#include <variant>

#include "base/buffer.hpp"
#include "graph/ranges.hpp"

namespace motley {

// One rank's part of a simple undirected graph as it was read: the sorted lists of a run of
// vertices, both directions stored, in the input's numbering counted from 0.
struct Rows {
  Ranges ranges;
  Buffer<Offset> offsets;  // one more than this rank has rows, from 0

  // Global ids. They are stored in 32 bits while all fit, and a shard then reuses the memory.
  std::variant<Buffer<std::uint32_t>, Buffer<GlobalId>> targets;

  std::size_t count() const { return offsets.size() - 1; }
};

}  // namespace motley
