#pragma once

#include "schedule/team.hpp"

namespace motley {

// Collective. Calls color_step(step) for each step, which colors some owned vertices and returns them. After
// each, ranks exchange colors, and conflicts are repaired. It returns once none is left.
void color_in_rounds(Team& team, int steps, const std::function<Run(int step)>& color_step);

}  // namespace motley
