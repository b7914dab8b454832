#pragma once

#include "comm/comm.hpp"
#include "partition/parts.hpp"

namespace motley {

// Collective. Gathers the whole graph on the first rank and gives it to METIS.
Parts partition_whole(Comm& comm, const Shard& shard, std::uint64_t seed);

}  // namespace motley
