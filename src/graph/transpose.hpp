#pragma once

#include <optional>

#include "graph/group.hpp"

namespace motley {

// Adds each vertex's higher neighbors to lists that hold the lower ones, for a graph that is all on one
// rank. Each thread needs a counter for every vertex that its block reaches back to, so this declines
// where ids are scattered.
template <class Id>
std::optional<Grouped<Id>> add_transpose(const Grouped<Id>& lower);

}  // namespace motley
