// Messages about a few vertices, for steps that change too little to repay a whole halo exchange.
#pragma once

#include "shard/border.hpp"

namespace motley {

// Collective. The owner of each ghost among `vertices` calls hear(its vertex, values[ghost]).
template <class T, class Hear>
void tell_owners(Comm& comm, const Shard& shard, std::span<const Vertex> vertices, const T* values,
                 const Hear& hear) {
  const std::vector<Link>& links = shard.links;
  std::vector<std::vector<Change>> outgoing(links.size());
  for (const Vertex v : vertices) {
    if (shard.owns(v)) continue;
    const auto link =
        std::partition_point(links.begin(), links.end(), [&](const Link& l) { return l.last <= v; });
    outgoing[link - links.begin()].push_back({v - link->first, values[v]});
  }
  const Inbox<Change> inbox = exchange_over_links(comm, shard, outgoing);
  for (std::size_t i = 0; i < links.size(); ++i) {
    for (const Change& change : inbox.from(i)) hear(links[i].shared[change.vertex], change.value);
  }
}

// Collective. Updates the ghosts of the owned vertices in `changed`, by whichever exchange is cheaper.
inline void tell_ghosts(Comm& comm, const Shard& shard, std::span<const Vertex> changed,
                        std::uint32_t* values) {
  // Finding a vertex's place in the links costs about as much as sending this many values.
  constexpr std::size_t kSearchCost = 16;
  if (comm.sum(changed.size() * kSearchCost > shard.boundary.size() ? 2 : 0) >
      static_cast<std::uint64_t>(comm.size())) {
    update_ghosts(comm, shard, values);
  } else {
    send_changes(comm, shard, changed, values);
  }
}

}  // namespace motley
