#pragma once

#include "base/options.hpp"
#include "comm/comm.hpp"
#include "shard/coloring.hpp"
#include "shard/task.hpp"

namespace motley {

// Throws, with the reason, for settings that cannot work together.
void check_settings(const Settings& settings);

// Clears the options that belong to other algorithms and orders, which check_settings would refuse.
Settings without_foreign_options(Settings settings);

constexpr bool has_chunks(Algorithm algorithm) {
  return algorithm == Algorithm::speculative || algorithm == Algorithm::jp || algorithm == Algorithm::luby;
}

// Collective. Orders and colors the vertices as the settings ask.
Coloring run_algorithm(Comm& comm, const Task& task, const Settings& settings);

}  // namespace motley
