#pragma once

#include "comm/comm.hpp"
#include "shard/colors.hpp"
#include "shard/task.hpp"

namespace motley {

// Collective. One pass of iterated greedy, which returns the new count of colors. The seed and the number
// of the pass choose the order of the classes; ranks, threads and partition have no effect on the result.
Color recolor(Comm& comm, const Task& task, Colors& colors, std::uint64_t seed, std::uint64_t pass);

}  // namespace motley
