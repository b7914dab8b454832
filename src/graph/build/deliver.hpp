// Moving what was read to the ranks that own it. All calls are collective.
#pragma once

#include "comm/collectives.hpp"
#include "graph/build/pairs.hpp"
#include "graph/ranges.hpp"

namespace motley {

// Sends each pair to the owner of its `from`. They arrive by sender, in the sender's order. Memory is
// given back as they leave, so a rank never holds both sets whole.
template <class Id>
Buffer<Pair<Id>> deliver(Comm& comm, Buffer<Pair<Id>> pairs, const Ranges& ranges);

// The ranges in which each rank has as many items as it says.
Ranges ranges_of_counts(Comm& comm, std::uint64_t mine);

// Cuts a sequence that the ranks hold in rank order anew, so that this rank has `wanted` items.
template <class T>
Buffer<T> recut(Comm& comm, Buffer<T> mine, std::uint64_t wanted) {
  if (comm.alone()) return mine;
  const GlobalId first = comm.sum_before(mine.size());
  const Ranges onto = ranges_of_counts(comm, wanted);
  const auto at = [&](GlobalId id) {
    return mine.data() + (std::clamp(id, first, first + mine.size()) - first);
  };
  std::vector<std::span<const T>> outgoing;
  outgoing.reserve(comm.size());
  for (int r = 0; r < comm.size(); ++r) outgoing.emplace_back(at(onto.first(r)), at(onto.last(r)));
  return route(comm, outgoing).items;
}

}  // namespace motley
