// Natural order in chunks, dealt to the threads in turn. Where ids are scattered, nearly all of a
// vertex's lower neighbors are then colored before it, and threads do not fight over cache lines.
#pragma once

#include "speculate/kernel.hpp"

namespace motley {

// Colors [begin, end) with no regard to lower vertices. Returns the suspects: those that saw a lower neighbor
// uncolored. With a chunk that the plan sets, threads never wait for each other.
std::vector<Vertex> deal_chunks(const Shard& shard, const Workers& workers, Vertex begin, Vertex end,
                                Coloring& coloring);

// Gives [begin, end) exactly the colors of serial first fit. All lower vertices must be colored.
void deal_chunks_exactly(const Shard& shard, const Workers& workers, Vertex begin, Vertex end,
                         Coloring& coloring);

}  // namespace motley
