#pragma once

#include <functional>

#include "comm/comm.hpp"
#include "graph/build/pairs.hpp"

namespace motley {

// Calls `translate` once with the ascending, distinct ids of the pairs, and puts what it returns for each
// in their place. The new ids must fit the width of the old.
void renumber(PairPile& pairs, const std::function<Buffer<GlobalId>(Buffer<GlobalId>)>& translate);

// Collective. Numbers the ids that occur on any rank from 0, in order. Returns the old ids: each rank
// gets a run of them, in rank order.
Buffer<GlobalId> close_gaps(Comm& comm, PairPile& pairs);

// The ascending, distinct values. Uses all threads.
Buffer<GlobalId> distinct(Buffer<GlobalId> values);

}  // namespace motley
