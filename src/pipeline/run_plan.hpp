#pragma once

#include "plan/plan.hpp"

namespace motley {

// Collective. The stage that colors, alone.
Coloring run_plan(Comm& comm, const Task& task, const Settings& settings, const Plan& plan);

}  // namespace motley
