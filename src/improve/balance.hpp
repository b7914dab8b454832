#pragma once

#include "color/colors.hpp"
#include "comm/comm.hpp"
#include "graph/task.hpp"

namespace motley {

// Collective. Moves vertices from large classes to small ones. The count of colors stays, the largest class
// never grows, and ranks, threads and partition have no effect on the result.
void balance(Comm& comm, const Task& task, Colors& colors, std::uint64_t seed);

}  // namespace motley
