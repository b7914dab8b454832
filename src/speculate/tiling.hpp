// A lattice repeats itself every few planes, and so does first fit. Once a block's colors have come round,
// they are copied on as far as the lengths of the lists repeat and a sample of their ids does. Most lists
// then go unread, so the colors are a guess until the check has read them.
#pragma once

#include "kernel/sweeper.hpp"

namespace motley {

// With nearer neighbors, the sample would cost as much as the lists.
inline constexpr GlobalId kLeastTiledReach = 256;

// As sweeper.color(begin, end), for a lattice whose neighbors lie less than `reach` apart.
Vertex color_by_tiling(const Shard& shard, Sweeper& sweeper, Colors& colors, Vertex reach, Vertex begin,
                       Vertex end);

}  // namespace motley
