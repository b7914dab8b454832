#pragma once

#include "comm/comm.hpp"
#include "shard/colors.hpp"
#include "shard/task.hpp"

namespace motley {

// Collective. Moves vertices from large classes to small ones. The count of colors stays, the largest class
// never grows, and ranks, threads and partition have no effect on the result.
void balance(Comm& comm, const Task& task, Colors& colors, std::uint64_t seed);

}  // namespace motley
