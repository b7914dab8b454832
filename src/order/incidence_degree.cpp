// Incidence degree (Coleman and Moré): next comes a vertex with the most neighbors already in the
// order. Each component starts at its vertex of largest degree.
#include <thread>

#include "base/parallel.hpp"
#include "order/order.hpp"
#include "order/stacks.hpp"

namespace motley {
namespace {

template <class Count, class AnyList>
void place_all(const Shard& shard, AnyList lists, Vertex most_neighbors, const Sequence& starts,
               Sequence& sequence, std::atomic<std::size_t>& placed) {
  constexpr std::size_t kAnnounced = 1024;  // each announcement moves a cache line to the follower
  constexpr Count kGone = Stacks<Count>::kGone;
  const Vertex* start = starts.data();
  Stacks<Count> stacks(shard, [](Vertex) { return 0; });
  Count* incidence = stacks.counts();
  Buffer<Vertex> waiting(std::size_t{most_neighbors} + 1);

  Count most = 0;
  for (std::size_t i = 0; i < sequence.size(); ++i) {
    if (i % kAnnounced == 0) placed.store(i, std::memory_order_release);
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
  placed.store(sequence.size(), std::memory_order_release);
}

}  // namespace

Sequence incidence_degree(const Shard& shard, const Follower& follow) {
  const Vertex most = largest_degree(shard);
  const Sequence starts = largest_first(shard);
  Sequence sequence(shard.owned());
  alignas(64) std::atomic<std::size_t> placed = 0;
  std::atomic<bool> failed = false;
  on_threads(follow ? std::min(threads_for(shard.entries()), 2) : 1, [&](int thread, int team) {
    try {
      if (thread == 0)
        with_count_type(most, [&](auto count) {
          shard.visit(
              [&](auto lists) { place_all<decltype(count)>(shard, lists, most, starts, sequence, placed); });
        });
    } catch (...) {
      failed = true;
      throw;
    }
    if (!follow || thread != team - 1) return;
    for (std::size_t done = 0; done < sequence.size() && !failed; std::this_thread::yield()) {
      const std::size_t known = placed.load(std::memory_order_acquire);
      follow({sequence.data() + done, known - done});
      done = known;
    }
  });
  return sequence;
}

}  // namespace motley
