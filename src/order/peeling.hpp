// Parallel relatives of smallest last. Each step removes, on all ranks at once, every vertex with at
// most some number of neighbors left. The result is the step that removed each owned vertex, which
// does not depend on ranks or threads.
#pragma once

#include "comm/comm.hpp"
#include "shard/shard.hpp"

namespace motley {

// Collective. Cavallo and Scaletta's weights: the limit rises by one when no vertex is within it.
Buffer<std::uint32_t> peel_by_degree(Comm& comm, const Shard& shard);

// Collective. Smallest log-degree last (Hasenplaugh et al.): the limit doubles after `rounds` steps.
// With 0, after the default number.
Buffer<std::uint32_t> peel_by_log_degree(Comm& comm, const Shard& shard, int rounds);

}  // namespace motley
