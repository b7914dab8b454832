// Serial first fit, class by class: the first color goes to every vertex that can take it, in natural order,
// then the second, and so on. The colors are the same, and a worker can start on a class as soon as the class
// before is a little ahead. So graphs that need many colors keep many workers busy, where blocks would clash.
#pragma once

#include "shard/colors.hpp"
#include "shard/shard.hpp"

namespace motley {

// Collective. Threads take a class each, and each rank follows the one before it by a batch of classes, in at
// most `rounds` rounds.
Coloring color_in_relay(Comm& comm, const Shard& shard, int threads, int rounds);

// For one process. Threads take 64 classes each.
Coloring color_nets_in_relay(const Task& task, bool closed, int threads);

}  // namespace motley
