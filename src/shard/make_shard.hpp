#pragma once

#include "comm/comm.hpp"
#include "graph/rows.hpp"
#include "shard/shard.hpp"

namespace motley {

// The shard that owns this rank's rows, in their memory. Rows are symmetric, so each rank can tell
// alone which of its vertices the others need, and no message is sent.
Shard make_shard(Comm& comm, Rows&& rows);

}  // namespace motley
