#pragma once

#include "plan/plan.hpp"
#include "shard/follower.hpp"

namespace motley {

// Collective. The stage that colors, alone.
Coloring run_plan(Comm& comm, const Task& task, const Settings& settings, const Plan& plan,
                  Follower* follower = nullptr);

}  // namespace motley
