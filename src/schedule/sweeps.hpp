// Distance 1 in natural order on threads, with the loop of kernel/sweeper.hpp.
#pragma once

#include "shard/colors.hpp"
#include "shard/shard.hpp"

namespace motley {

// The threads take chunks in turn, and a vertex waits for its lower neighbors from `floor` up. So the colors
// are those of one thread.
void sweep_chunks(const Shard& shard, Vertex floor, int threads, Coloring& coloring);

// Each thread colors a block of equally many entries as if it were the whole graph. Returns the vertices on
// the seams.
std::vector<Vertex> sweep_blocks(const Shard& shard, int blocks, Coloring& coloring);

}  // namespace motley
