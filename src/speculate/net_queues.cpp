#include "speculate/net_queues.hpp"

namespace motley {

NetQueues::NetQueues(const Task& task, const NetMasks& masks, const Colors& colors,
                     std::span<const Vertex> pending, std::span<const std::uint64_t> keys)
    : shard_(task.shard),
      masks_(masks),
      colors_(colors),
      heads_(Buffer<Offset>::zeroed(shard_.size)),
      behind_(Buffer<Vertex>::zeroed(shard_.size)) {
  std::vector<Vertex> nets;
  Offset places = 1;
  for (const Vertex v : pending) {
    if (task.needs_color(v))
      masks.for_each_net(v, [&](Vertex net) {
        ++behind_[v];
        if (heads_[net] != 0) return;
        nets.push_back(net);
        heads_[net] = std::exchange(places, places + shard_.length(net) + 2);
      });
    if (behind_[v] == 0) ready_.push_back(v);
  }
  queued_ = Buffer<Vertex>(places);
  queued_[0] = kNoVertex;
  const auto precedes = [&](Vertex u, Vertex v) {
    if (!keys.empty() && keys[u] != keys[v]) return keys[u] > keys[v];
    return !keys.empty() && shard_.migrated ? shard_.input_ids[u] < shard_.input_ids[v] : u < v;
  };
  colors.visit([&](const auto* codes) {
    const auto line_up = [&](std::size_t i) {
      Vertex* const begin = &queued_[heads_[nets[i]]];
      Vertex* end = begin;
      masks.for_each_member(nets[i], [&](Vertex u) {
        if (codes[u] == 0) *end++ = u;
      });
      std::sort(begin, end, precedes);
      *end = kNoVertex;
    };
    for_each_index(0, nets.size(), line_up, kListGrain);
  });
  for (const Vertex net : nets) call_head(net);
}

// A ghost may have left before its turn came here.
void NetQueues::call_head(Vertex net) {
  Offset& head = heads_[net];
  while (queued_[head] != kNoVertex && behind_[queued_[head]] == kLeft) ++head;
  if (const Vertex v = queued_[head]; shard_.owns(v) && --behind_[v] == 0) ready_.push_back(v);
}

void NetQueues::remove(Vertex v) {
  behind_[v] = kLeft;
  masks_.for_each_net(v, [&](Vertex net) {
    if (queued_[heads_[net]] == v) call_head(net);
  });
}

void NetQueues::leave(std::span<const Vertex> ghosts) {
  for (const Vertex ghost : ghosts) {
    if (colors_.visit([=](const auto* codes) { return codes[ghost] != 0; })) remove(ghost);
  }
}

std::vector<Vertex> NetQueues::take_ready() {
  for (std::size_t done = 0; done < ready_.size();) remove(ready_[done++]);
  return std::exchange(ready_, {});
}

}  // namespace motley
