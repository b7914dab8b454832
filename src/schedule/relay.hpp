// Serial first fit, class by class: the first color goes to every vertex that can take it, in natural order,
// then the second, and so on. The colors are the same, and a worker can start on a class as soon as the class
// before is a little ahead. So graphs that need many colors keep many workers busy, where blocks would clash.
#pragma once

#include "kernel/nets.hpp"
#include "shard/colors.hpp"

namespace motley {

// Collective. Threads take a class each, and each rank follows the one before it by a batch of classes.
Coloring color_in_relay(Comm& comm, const Shard& shard, int threads);

// For one process. Threads take 64 classes each, and for each look at every vertex and net. So it declines if
// the classes are too many for the work.
std::optional<Coloring> color_nets_in_relay(const Nets& nets, int threads);

}  // namespace motley
