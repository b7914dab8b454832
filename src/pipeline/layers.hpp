#pragma once

#include "pipeline/plan/plan.hpp"

namespace motley {

// Collective. The best bicoloring that these layerings give. The columns' codes come first, and then the
// rows'. A single layer is colored just as the problem `columns` or `rows` is, so neither of those needs
// fewer colors.
Coloring color_in_layers(Comm& comm, const Task& task, const Settings& settings,
                         std::span<const Layering> layerings);

}  // namespace motley
