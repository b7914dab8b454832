#pragma once

#include "base/options.hpp"
#include "shard/shard.hpp"

namespace motley {

// Collective. The best bicoloring among several layerings. The columns' codes come first, and then the
// rows'. A single layer is colored just as the problem `columns` or `rows` is, so neither of those needs
// fewer colors.
Coloring color_in_layers(Comm& comm, const Task& task, const Settings& settings);

}  // namespace motley
