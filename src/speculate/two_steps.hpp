#pragma once

#include "base/options.hpp"
#include "comm/comm.hpp"
#include "shard/coloring.hpp"
#include "shard/task.hpp"

namespace motley {

// Collective. Distance 2, columns and rows: the blocks and rounds of distance 1, with another painter.
Coloring color_two_steps(Comm& comm, const Task& task, const Settings& settings);

}  // namespace motley
