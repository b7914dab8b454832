// Smallest last (Matula and Beck): remove a vertex of least degree until none is left, and color in
// reverse. A ghost is never removed, so it counts toward its neighbors' degrees to the end.
//
// Only vertices whose degree is at most the horizon, the largest degree removed so far, are on the
// stacks; most edges thus cost one decrement. When the stacks run dry, a scan of the vertices left
// raises the horizon. A vertex outlives at most as many scans as it has edges, so the work is linear.
#include <numeric>

#include "order/order.hpp"
#include "order/stacks.hpp"

namespace motley {
namespace {

// Drops the removed vertices from `left`, stacks those of least degree, and returns that degree.
template <class Count>
Count raise_horizon(Stacks<Count>& stacks, std::span<Vertex>& left) {
  const Count* degrees = stacks.counts();
  Count least = Stacks<Count>::kGone;
  std::size_t kept = 0;
  for (const Vertex v : left) {
    const Count degree = degrees[v];
    left[kept] = v;
    kept += degree != Stacks<Count>::kGone ? 1 : 0;
    least = std::min(least, degree);
  }
  left = left.first(kept);
  stacks.reach(least);
  for (const Vertex v : left) {
    if (degrees[v] == least) stacks.push(least, v);
  }
  return least;
}

template <class Count, class AnyList>
Sequence remove_all(const Shard& shard, AnyList lists) {
  constexpr Count kGone = Stacks<Count>::kGone;
  Stacks<Count> stacks(shard, [&](Vertex v) { return shard.degree(v); });
  Count* degrees = stacks.counts();
  Sequence sequence(shard.owned());
  Buffer<Vertex> all(shard.owned());
  std::iota(all.begin(), all.end(), shard.first);
  std::span<Vertex> left = all;

  for (Vertex place = shard.owned(); place > 0;) {
    const Count horizon = raise_horizon(stacks, left);
    for (Count least = horizon; least <= horizon;) {
      const Vertex v = stacks.pop(least);
      if (v == kNoVertex) {
        ++least;
        continue;
      }
      sequence[--place] = v;
      degrees[v] = kGone;
      for (const Vertex u : lists[v]) {
        const Count degree = degrees[u] - (degrees[u] != kGone ? 1 : 0);
        degrees[u] = degree;
        if (degree > horizon) continue;
        __builtin_prefetch(lists.targets + lists.offsets[u]);
        stacks.push(degree, u);
        least = std::min(least, degree);
      }
    }
  }
  return sequence;
}

}  // namespace

Sequence smallest_last(const Shard& shard) {
  return with_count_type(largest_degree(shard), [&](auto count) {
    return shard.visit([&](auto lists) { return remove_all<decltype(count)>(shard, lists); });
  });
}

}  // namespace motley
