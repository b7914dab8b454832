#include "shard/border.hpp"

namespace motley {

GhostLists::GhostLists(const Shard& shard)
    : shard_(shard), offsets_(Buffer<Offset>::zeroed(std::size_t{shard.size} - shard.owned() + 2)) {
  const auto for_each_cut_edge = [&](const auto& visit) {
    for (const Vertex v : shard.boundary) {
      for (const Vertex u : shard.neighbors(v)) {
        if (!shard.owns(u)) visit(v, index(u));
      }
    }
  };
  // Counted two places up, an offset is its list's start after the sum and its end after the fill.
  for_each_cut_edge([&](Vertex, Vertex ghost) { ++offsets_[ghost + 2]; });
  std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
  targets_ = Buffer<Vertex>(offsets_[offsets_.size() - 1]);
  for_each_cut_edge([&](Vertex v, Vertex ghost) { targets_[offsets_[ghost + 1]++] = v; });
}

std::vector<Change> exchange_changes(Comm& comm, const Shard& shard, std::span<const Change> changes) {
  const std::vector<Link>& links = shard.links;
  std::vector<std::vector<Change>> outgoing(links.size());
  for (const Change& change : changes) {
    Vertex told = 0;  // the ghosts below this belong to ranks that have the change
    for (const Vertex u : shard.neighbors(change.vertex)) {
      if (u < told || shard.owns(u)) continue;
      const auto link =
          std::partition_point(links.begin(), links.end(), [=](auto& l) { return l.last <= u; });
      const auto place = std::lower_bound(link->shared.begin(), link->shared.end(), change.vertex);
      outgoing[link - links.begin()].push_back(
          {static_cast<Vertex>(place - link->shared.begin()), change.value});
      told = link->last;
    }
  }
  const Inbox<Change> inbox = exchange_over_links(comm, shard, outgoing);
  std::vector<Change> incoming;
  incoming.reserve(inbox.items.size());
  for (std::size_t i = 0; i < links.size(); ++i) {
    for (const Change& change : inbox.from(i))
      incoming.push_back({links[i].first + change.vertex, change.value});
  }
  return incoming;
}

}  // namespace motley
