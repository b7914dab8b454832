// The algorithms of the papers, each a schedule over FirstFit.
#pragma once

#include "order/order.hpp"
#include "shard/colors.hpp"

namespace motley {

// Each of these colors a shard without regard to its ghosts; the default
// algorithm then repairs the conflicts between ranks.
Coloring color_greedily(const Shard& shard);
Coloring color_greedily(const Shard& shard, std::span<const Vertex> sequence);
Coloring color_gm1(const Shard& shard, std::span<const Vertex> sequence, bool synchronous);
Coloring color_gm2(const Shard& shard, std::span<const Vertex> sequence, bool synchronous);

// Which of two local vertices is colored first: the earlier stage, the larger key, the lower input id.
// An empty span ties everywhere, so {} is natural order.
struct Precedence {
  std::span<const std::uint64_t> keys;
  std::span<const std::uint32_t> stages;
};

// These are collective, and their colors depend on neither ranks nor threads. A 0 takes the default.
Coloring color_jones_plassmann(Comm& comm, const Shard& shard, Precedence precedence, std::uint32_t chunk);
Coloring color_luby(Comm& comm, const Shard& shard, const Keys& keys, std::uint64_t seed,
                    std::uint32_t chunk);
Coloring color_segments(Comm& comm, const Shard& shard, std::span<const std::uint64_t> keys,
                        std::uint32_t segments);

// Collective. All uncolored, and wide enough for first fit in any order on any of the ranks.
inline Colors colors_for_any_order(Comm& comm, const Shard& shard) {
  return Colors(shard.size, static_cast<Code>(comm.max(largest_degree(shard)) + 1));
}

}  // namespace motley
