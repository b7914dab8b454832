// Messages about a few vertices, for steps that change too little to repay a whole halo exchange.
#pragma once

#include "comm/halo.hpp"

namespace motley {

inline std::size_t link_of(const Shard& shard, Vertex ghost) {
  const auto below = [&](const Link& link) { return link.last <= ghost; };
  return std::partition_point(shard.links.begin(), shard.links.end(), below) - shard.links.begin();
}

template <class T>
struct News {
  Vertex place;  // in the link's order of its vertices
  T value;
};

// Collective. The owner of each ghost among `vertices` calls hear(its vertex, values[ghost]).
template <class T, class Hear>
void tell_owners(Comm& comm, const Shard& shard, std::span<const Vertex> vertices, const T* values,
                 const Hear& hear) {
  std::vector<std::vector<News<T>>> outgoing(shard.links.size());
  for (const Vertex v : vertices) {
    if (shard.owns(v)) continue;
    const std::size_t link = link_of(shard, v);
    outgoing[link].push_back({v - shard.links[link].first, values[v]});
  }
  const Inbox<News<T>> inbox = exchange_over_links(comm, shard, outgoing);
  for (std::size_t link = 0; link < shard.links.size(); ++link) {
    for (const News<T>& news : inbox.from(link)) hear(shard.links[link].shared[news.place], news.value);
  }
}

// Collective. Updates the ghosts of the owned vertices in `changed`.
template <class T>
void tell_ghosts(Comm& comm, const Shard& shard, std::span<const Vertex> changed, T* values) {
  // Finding a vertex's place in a link costs about as much as sending this many values.
  constexpr std::size_t kSearchCost = 32;
  if (comm.any(changed.size() * kSearchCost > shard.owned())) return update_ghosts(comm, shard, values);
  std::vector<std::vector<News<T>>> outgoing(shard.links.size());
  for (const Vertex v : changed) {
    Vertex covered = 0;
    for (const Vertex u : shard.neighbors(v)) {
      if (u < covered || shard.owns(u)) continue;
      const std::size_t link = link_of(shard, u);
      const std::vector<Vertex>& shared = shard.links[link].shared;
      const auto place =
          static_cast<Vertex>(std::lower_bound(shared.begin(), shared.end(), v) - shared.begin());
      outgoing[link].push_back({place, values[v]});
      covered = shard.links[link].last;
    }
  }
  const Inbox<News<T>> inbox = exchange_over_links(comm, shard, outgoing);
  for (std::size_t link = 0; link < shard.links.size(); ++link) {
    for (const News<T>& news : inbox.from(link)) values[shard.links[link].first + news.place] = news.value;
  }
}

}  // namespace motley
