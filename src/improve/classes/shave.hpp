#pragma once

#include "shard/colors.hpp"
#include "shard/shard.hpp"

namespace motley {

// Empties the highest classes while it can: a vertex takes a lower color that is free, or that of one
// neighbor who has another. No other rank may change a color meanwhile, and the ghosts' must be up to date.
void shave(const Shard& shard, Colors& colors);

}  // namespace motley
