#pragma once

#include "comm/comm.hpp"
#include "shard/coloring.hpp"
#include "shard/view.hpp"

namespace motley {

// Collective. The default algorithm, in natural order.
Coloring color_speculatively(Comm& comm, const View& view, std::uint32_t chunk);

// Collective. The same for any order: `sequence` lists the owned vertices. On one thread if `serial`.
Coloring color_speculatively(Comm& comm, const Shard& shard, std::span<const Vertex> sequence,
                             std::uint32_t chunk, bool serial);

// Collective. Given shards that are each colored properly, exchanges the boundary and mends the
// conflicts between ranks. Adds to the counts.
void reconcile_shards(Comm& comm, const Shard& shard, Coloring& coloring);

}  // namespace motley
