// Natural order in a few long blocks, for graphs whose neighbors have nearby ids.
//
// Each block gets serial first fit as if it were the whole graph, so the result depends on the cuts alone.
// Conflicts can then lie only on the seams, where a vertex has a neighbor in an earlier block.
#pragma once

#include "speculate/kernel.hpp"

namespace motley {

// What this rank has of a block, in local ids.
struct Block {
  Vertex floor = 0;  // its first local vertex
  Vertex begin = 0;  // the owned ones are [begin, end)
  Vertex end = 0;
  int starter = 0;  // the rank that owns its first vertex
  std::vector<Vertex> seam;
};

std::vector<Block> local_blocks(const Shard& shard, std::span<const GlobalId> cuts);

// Collective. Colors the blocks and finds their seams. A block that began on a lower rank goes on here once
// the ranks before have had their turns, with an exchange after each. Returns what the last turn colored.
Changed sweep_in_turns(Comm& comm, const Shard& shard, const Workers& workers, std::span<Block> blocks,
                       Coloring& coloring, const std::function<void(const Changed&)>& exchange);

// Collective. First fit gives each block of a lattice the same pattern, but out of step with the block
// before; repairing that seam vertex by vertex would cost half as many colors again. This renames a block's
// colors where that removes nearly all its conflicts with the block before.
// Clears the seams that this leaves free of conflicts. `most` is the largest code on any rank.
void align_palettes(Comm& comm, const Shard& shard, std::span<Block> blocks, Code most, Colors& colors);

// Collective. The same renaming, for blocks of input ids that a migration has spread over the ranks. It
// leaves the ghosts' colors stale.
void align_palettes(Comm& comm, const Shard& shard, std::span<const std::uint32_t> block_of,
                    std::size_t blocks, Colors& colors);

}  // namespace motley
