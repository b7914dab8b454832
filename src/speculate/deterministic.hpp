#pragma once

#include "comm/comm.hpp"
#include "shard/coloring.hpp"
#include "shard/shard.hpp"

namespace motley {

// Collective. Natural order, with the same colors for any ranks and threads. The shard must not have
// migrated.
Coloring color_deterministically(Comm& comm, const Shard& shard);

}  // namespace motley
