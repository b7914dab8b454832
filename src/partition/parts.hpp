#pragma once

#include "comm/halo.hpp"

namespace motley {

using Part = std::uint32_t;  // the rank that a vertex should go to

// A part for each local vertex of a shard, ghosts included.
using Parts = Buffer<Part>;

// What a vertex costs to color and to hold. Shards are balanced by this.
constexpr std::uint64_t work_of(std::uint64_t degree) { return degree + 1; }
inline std::uint64_t work_of(const Shard& shard) { return shard.entries() + work_of(0) * shard.owned(); }

// Collective. From a value for each owned vertex to one for each local vertex.
template <class T>
Buffer<T> with_ghosts(Comm& comm, const Shard& shard, Buffer<T> values) {
  values.resize(shard.size);
  if (shard.first > 0)
    std::copy_backward(values.begin(), values.begin() + shard.owned(), values.begin() + shard.last);
  update_ghosts(comm, shard, values.data());
  return values;
}

}  // namespace motley
