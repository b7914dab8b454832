#pragma once

#include "speculate/kernel.hpp"

namespace motley {

// Collective. Empties the classes that the repair of these blocks' seams has added, from the highest down,
// while it can and that is cheap.
void shave(Comm& comm, const Shard& shard, const LongBlocks& blocks, Coloring& coloring);

}  // namespace motley
