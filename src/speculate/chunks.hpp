// Natural order in chunks, dealt to the threads in turn. Where ids are scattered, nearly all of a
// vertex's lower neighbors are then colored before it, and threads do not fight over cache lines.
#pragma once

#include "shard/colors.hpp"
#include "shard/view.hpp"

namespace motley {

// Colors [begin, end) with no regard to lower vertices, and returns the count of conflicts repaired.
// A chunk of 0 is chosen here; with any other, threads never wait for each other.
std::uint64_t color_dealt(const View& view, Colors& colors, Vertex begin, Vertex end, std::uint32_t chunk);

// Gives [begin, end) exactly the colors of serial first fit. All lower vertices must be colored.
void color_dealt_exactly(const View& view, Colors& colors, Vertex begin, Vertex end);

}  // namespace motley
