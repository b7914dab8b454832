#pragma once

#include <optional>

#include "comm/comm.hpp"
#include "graph/sides.hpp"
#include "shard/shard.hpp"

namespace motley {

// Collective. Lets a shard see two steps: its ghosts get their lists, and the vertices that those name
// become ghosts too. Of a matrix, only ghosts on the side that gets no color are extended, since only
// they lie between two rivals. Every other ghost lists the vertices with lists that name it.
void add_second_layer(Comm& comm, Shard& shard, const std::optional<Sides>& sides);

}  // namespace motley
