// Incidence degree (Coleman and Moré): next comes a vertex with the most neighbors already in the
// order. Each component starts at its vertex of largest degree.
#include "order/order.hpp"
#include "order/stacks.hpp"

namespace motley {
namespace {

template <class Count, class AnyList>
void place_all(const Shard& shard, AnyList lists, Vertex most_neighbors, const Sequence& starts,
               Sequence& sequence) {
  constexpr Count kGone = Stacks<Count>::kGone;
  const Vertex* start = starts.data();
  Stacks<Count> stacks(shard, [](Vertex) { return 0; });
  Count* incidence = stacks.counts();
  Buffer<Vertex> waiting(std::size_t{most_neighbors} + 1);

  Count most = 0;
  for (std::size_t i = 0; i < sequence.size(); ++i) {
    Vertex v = kNoVertex;
    while (most > 0 && (v = stacks.pop(most)) == kNoVertex) --most;
    if (most == 0) {
      while (incidence[*start] == kGone) ++start;
      v = *start;
    }
    sequence[i] = v;
    incidence[v] = kGone;
    stacks.reach(std::size_t{most} + 1);

    // Whether a neighbor is placed is a coin toss, so they are sifted without a branch.
    Vertex* end = waiting.data();
    for (const Vertex u : lists[v]) {
      *end = u;
      end += incidence[u] != kGone ? 1 : 0;
    }
    for (const Vertex u : std::span(waiting.data(), end)) {
      const Count count = ++incidence[u];
      // Only a vertex near the top is likely to come soon.
      __builtin_prefetch(lists.targets + lists.offsets[count + 1 >= most ? u : v]);
      stacks.push(count, u);
      most = std::max(most, count);
    }
  }
}

}  // namespace

Sequence incidence_degree(const Shard& shard) {
  const Vertex most = largest_degree(shard);
  const Sequence starts = largest_first(shard);
  Sequence sequence(shard.owned());
  with_count_type(most, [&](auto count) {
    shard.visit([&](auto lists) { place_all<decltype(count)>(shard, lists, most, starts, sequence); });
  });
  return sequence;
}

}  // namespace motley
