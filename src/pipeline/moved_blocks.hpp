#pragma once

#include "speculate/kernel.hpp"

namespace motley {

// Collective. The colors that long blocks with these cuts and a repair in order would give, for a shard that
// has migrated. Each block is spread over the ranks, so its vertices wait for each other.
Coloring color_moved_blocks(Comm& comm, const Shard& shard, std::span<const GlobalId> cuts);

}  // namespace motley
