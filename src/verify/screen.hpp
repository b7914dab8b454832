#pragma once

#include "shard/colors.hpp"
#include "shard/shard.hpp"

namespace motley {

// The quick part of the check of neighbors. True only if each of [begin, end) has a color, and each entry of
// their lists is a loop or a vertex of another color. It does not say where a fault is.
bool passes_screen(const Shard& shard, const Colors& colors, Vertex begin, Vertex end);

}  // namespace motley
