// Vertex orders. A sequence lists a shard's owned vertices, the first to be colored first.
#pragma once

#include <span>

#include "comm/comm.hpp"
#include "motley/options.hpp"
#include "shard/shard.hpp"

namespace motley {

using Sequence = Buffer<Vertex>;

// A priority for every local vertex, ghosts too: the largest key goes first, and among equal keys the
// lowest input id. The upper half is the level, which the order defines; the lower half breaks ties.
using Keys = Buffer<std::uint64_t>;

constexpr std::uint64_t make_key(std::uint32_t level, std::uint32_t tie) {
  return std::uint64_t{level} << 32 | tie;
}
constexpr std::uint32_t level_of(std::uint64_t key) { return static_cast<std::uint32_t>(key >> 32); }

// Each step of these orders depends on the one before, so every rank orders its own shard.
constexpr bool is_serial(Order order) {
  return order == Order::sl || order == Order::id || order == Order::dsatur;
}

struct Ordering {
  Order order = Order::natural;
  std::uint64_t seed = 1;
  int sll_rounds = 0;              // 0 takes the default
  std::span<const Vertex> rivals;  // what `lf` and `llf` go by, for each local vertex; empty: the degrees
};

// Collective.
Sequence make_sequence(Comm& comm, const Shard& shard, const Ordering& ordering);
Keys make_keys(Comm& comm, const Shard& shard, const Ordering& ordering);

// The vertices first, first + 1, ... that `keys` describes: largest key first, ties in natural order.
Sequence sort_by_key(Vertex first, std::span<const std::uint64_t> keys);
Sequence sort_owned(const Shard& shard, const Keys& keys);

// These read only the shard's first, last, size and lists, and send nothing.
Sequence largest_first(const Shard& shard);
Sequence smallest_last(const Shard& shard);
Sequence saturation_degree(const Shard& shard);
Sequence incidence_degree(const Shard& shard);

// The most vertices on a path that follows the sequence: the steps that Jones-Plassmann needs on any
// number of threads.
Vertex depth_of(const Shard& shard, std::span<const Vertex> sequence);

// Of the owned vertices.
Vertex largest_degree(const Shard& shard);

}  // namespace motley
