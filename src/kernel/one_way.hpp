#pragma once

#include "shard/colors.hpp"
#include "shard/shard.hpp"

namespace motley {

// Serial first fit in natural order, for a whole graph whose edges may be in the list of either end alone.
void fit_one_way(const Shard& shard, Colors& colors);

}  // namespace motley
