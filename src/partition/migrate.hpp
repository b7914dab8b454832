#pragma once

#include "comm/comm.hpp"
#include "partition/parts.hpp"

namespace motley {

// Collective. Sends each vertex of a shard that has not migrated to the rank of its part.
// `wide_ids` sends ids in 64 bits even where 32 would do.
Shard migrate(Comm& comm, Shard shard, Parts parts, bool wide_ids = false);

}  // namespace motley
