#pragma once

#include "base/settings.hpp"
#include "color/coloring.hpp"
#include "comm/comm.hpp"
#include "graph/task.hpp"

namespace motley {

// Throws, with the reason, for settings that cannot work together.
void check_settings(const Settings& settings);

// Collective. Orders and colors the vertices as the settings ask.
Coloring run_algorithm(Comm& comm, const Task& task, const Settings& settings);

}  // namespace motley
