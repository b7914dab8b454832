// Messages between ranks whose shards share an edge.
#pragma once

#include <array>

#include "base/parallel.hpp"
#include "comm/collectives.hpp"
#include "shard/shard.hpp"

namespace motley {

// Gives each ghost its owner's value. `values` has an entry for every local vertex.
template <class T>
void update_ghosts(Comm& comm, const Shard& shard, T* values) {
  std::vector<Buffer<T>> packed;
  std::vector<Send> sends;
  std::vector<Receive> receives;
  for (const Link& link : shard.links) {
    Buffer<T>& out = packed.emplace_back(link.shared.size());
    for_each_index(0, out.size(), [&](std::size_t i) { out[i] = values[link.shared[i]]; });
    sends.push_back({link.rank, std::as_bytes(std::span(out))});
    receives.push_back({link.rank, std::as_writable_bytes(std::span(values + link.first, link.ghosts()))});
  }
  comm.start(sends, receives)->wait();
}

// Sends outgoing[i], a vector or span, over shard.links[i]. The inbox is indexed by link.
template <class Box, class T = typename Box::value_type>
Inbox<T> exchange_over_links(Comm& comm, const Shard& shard, const std::vector<Box>& outgoing) {
  std::vector<int> peers;
  std::vector<std::array<std::uint64_t, 1>> sizes;
  for (std::size_t i = 0; i < shard.links.size(); ++i) {
    peers.push_back(shard.links[i].rank);
    sizes.push_back({outgoing[i].size()});
  }
  const std::vector<std::uint64_t> ones(peers.size(), 1);
  return exchange_counted<T>(comm, peers, outgoing,
                             exchange_counted<std::uint64_t>(comm, peers, sizes, ones).items);
}

}  // namespace motley
