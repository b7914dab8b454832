#pragma once

#include "graph/build/group.hpp"

namespace motley {

// Which neighbors of each vertex some lists hold.
enum class Half { lower, higher };

// Adds the other half to the lists of a graph that is all on one rank, in place. Each thread needs a counter
// for every vertex that its block reaches, so this declines, changing nothing, where many threads meet
// scattered ids.
bool add_transpose(Grouped<Vertex>& lists, Half half);

}  // namespace motley
