#pragma once

#include "speculate/blocks.hpp"

namespace motley {

// Collective. First fit gives each block of a lattice the same pattern, but out of step with the block
// before; repairing that seam vertex by vertex would cost half as many colors again. This renames a block's
// colors, within the codes up to `most`, where that removes nearly all its conflicts with the block before.
void align_palettes(Comm& comm, const View& view, std::span<const Block> blocks, Code most, Colors& colors);

}  // namespace motley
