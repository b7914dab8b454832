#include "schedule/net_queues.hpp"

namespace motley {

NetQueues::NetQueues(const Nets& nets, std::span<const std::uint64_t> keys)
    : nets_(nets),
      shard_(nets.task.shard),
      heads_(Buffer<Offset>::zeroed(shard_.size)),
      behind_(Buffer<Vertex>::zeroed(shard_.size)) {
  std::vector<Vertex> used;
  Offset places = 1;
  for (Vertex v = shard_.first; v < shard_.last; ++v) {
    if (nets.task.needs_color(v))
      nets.for_each_net(v, [&](Vertex net) {
        ++behind_[v];
        if (heads_[net] != 0) return;
        used.push_back(net);
        heads_[net] = std::exchange(places, places + shard_.length(net) + 2);
      });
    if (behind_[v] == 0) ready_.push_back(v);
  }
  queued_ = Buffer<Vertex>(places);
  queued_[0] = kNoVertex;
  const auto precedes = [&](Vertex u, Vertex v) {
    if (keys[u] != keys[v]) return keys[u] > keys[v];
    return shard_.migrated ? shard_.input_ids[u] < shard_.input_ids[v] : u < v;
  };
  const auto line_up = [&](std::size_t i) {
    Vertex* const begin = &queued_[heads_[used[i]]];
    Vertex* end = begin;
    nets.for_each_member(used[i], [&](Vertex u) { *end++ = u; });
    std::sort(begin, end, precedes);
    *end = kNoVertex;
  };
  for_each_index(0, used.size(), line_up, kListGrain);
  for (const Vertex net : used) call_head(net);
}

// A ghost may have left before its turn came here.
void NetQueues::call_head(Vertex net) {
  Offset& head = heads_[net];
  while (queued_[head] != kNoVertex && behind_[queued_[head]] == kLeft) ++head;
  if (const Vertex v = queued_[head]; shard_.owns(v) && --behind_[v] == 0) ready_.push_back(v);
}

void NetQueues::remove(Vertex v) {
  behind_[v] = kLeft;
  nets_.for_each_net(v, [&](Vertex net) {
    if (queued_[heads_[net]] == v) call_head(net);
  });
}

std::vector<Vertex> NetQueues::take_ready() {
  for (std::size_t done = 0; done < ready_.size();) remove(ready_[done++]);
  return std::exchange(ready_, {});
}

}  // namespace motley
