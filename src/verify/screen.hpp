// The quick part of the checks. Each says whether all is well with [begin, end), and not where a fault is.
#pragma once

#include "shard/colors.hpp"
#include "shard/shard.hpp"

namespace motley {

// True only if each vertex has a color, and each entry of its list is a loop or a vertex of another color. It
// reads no code outside `known`, which holds these vertices.
bool passes_screen(const Shard& shard, const Colors& colors, Interval known, Vertex begin, Vertex end);

// True only if the members of each net have different codes. Their ids must have been checked. It declines
// from 128 codes on.
bool nets_pass_screen(const Task& task, bool closed, const Colors& colors, Code most, Vertex begin,
                      Vertex end);

}  // namespace motley
