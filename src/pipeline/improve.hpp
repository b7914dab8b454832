#pragma once

#include "base/options.hpp"
#include "base/progress.hpp"
#include "improve/bound/bound.hpp"

namespace motley {

// Collective. Recolors, searches and balances as the settings ask, and returns the bound that a search
// proved. `spent` is the time that coloring took.
Bound improve(Comm& comm, const Task& task, const Settings& settings, double spent, Colors& colors,
              Progress& progress);

}  // namespace motley
