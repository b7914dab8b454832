#include "schedule/sweeps.hpp"

#include <thread>

#include "kernel/sweeper.hpp"

namespace motley {
namespace {

// One pass over the chunks at one width of the colors. It ends early when a vertex needs a wider one.
class Pass {
 public:
  Pass(Vertex begin, Vertex end, Vertex chunk, int threads)
      : begin_(begin), end_(end), chunk_(chunk), dealer_(threads), unfinished_(end) {}

  // A thread goes on past the vertices that it has postponed, and waits only while many of them are older
  // than its last chunk. More would postpone their own neighbors in turn.
  void work(Sweeper& sweeper, int thread, int team) try {
    for (std::uint64_t at = begin_ + thread * chunk_; at < end_;
         at = begin_ + dealer_.next(thread, team) * chunk_) {
      if (stopped()) {
        stop_at(static_cast<Vertex>(at));
        break;
      }
      const auto end = static_cast<Vertex>(std::min<std::uint64_t>(at + chunk_, end_));
      const std::size_t older = sweeper.postponed.size();
      if (const Vertex reached = sweeper.color(static_cast<Vertex>(at), end); reached < end) stop_at(reached);
      sweeper.seam.clear();
      catch_up(sweeper, older, chunk_ / kShareInBacklog);
    }
    catch_up(sweeper, sweeper.postponed.size(), 0);
  } catch (...) {
    stop_at(0);  // others may be waiting for this chunk
    throw;
  }

  // All below it are colored.
  Vertex unfinished() const { return unfinished_; }

 private:
  bool stopped() const { return unfinished_.load(std::memory_order_relaxed) < end_; }

  void stop_at(Vertex v) {
    for (Vertex seen = unfinished_; v < seen && !unfinished_.compare_exchange_weak(seen, v);) {
    }
  }

  // Until `most` of the `older` are left. The lowest uncolored vertex is always ready, so this cannot
  // deadlock.
  void catch_up(Sweeper& sweeper, std::size_t older, std::size_t most) {
    std::vector<Sweeper::Postponed>& postponed = sweeper.postponed;
    const std::size_t newer = postponed.size() - older;
    while (sweeper.catch_up(postponed.size() - newer) && !stopped()) {
      if (postponed.size() <= newer + most) {
        if (sweeper.catch_up(postponed.size())) return;
        break;
      }
      std::this_thread::yield();  // a thread that it waits for may have lost its core
    }
    if (!postponed.empty()) stop_at(postponed.front().vertex);
    postponed.clear();
  }

  Vertex begin_;
  Vertex end_;
  std::uint64_t chunk_;
  Dealer dealer_;
  alignas(kCacheLine) std::atomic<Vertex> unfinished_;
};

}  // namespace

void sweep_chunks(const Shard& shard, Vertex floor, int threads, Coloring& coloring,
                  const Locality& locality) {
  Colors& colors = coloring.colors;
  const Vertex chunk =
      threads == 1 ? shard.owned()
                   : std::clamp(shard.owned() / threads / kShareInFlight, kShortestChunk, kLongestSweep);
  const auto sweep = [&](Vertex begin, Vertex end) {
    for (; begin < end; colors.widen()) {
      Pass pass(begin, end, chunk, threads);
      coloring.count_team(on_threads(threads, [&](int thread, int team) {
        Sweeper sweeper(shard, colors, floor, team > 1 ? Access::shared : Access::exclusive, locality);
        pass.work(sweeper, thread, team);
      }));
      if ((begin = pass.unfinished()) == end) return;
      colors.visit([&](auto* codes) {
        for_blocks(
            begin, end, [=](Vertex a, Vertex b) { std::fill(codes + a, codes + b, 0); }, kEven);
      });
    }
  };
  Vertex next = shard.first;
  for (const Vertex giant : find_giants(shard.any_lists(), {shard.first, shard.last}, threads)) {
    sweep(std::exchange(next, giant + 1), giant);
    while (!Sweeper(shard, colors, floor).color_giant(giant)) colors.widen();
  }
  sweep(next, shard.last);
}

std::vector<Vertex> sweep_blocks(const Shard& shard, int blocks, Coloring& coloring, Follower* follower,
                                 const Locality& locality) {
  std::vector<Vertex> cuts;
  std::vector<Sweeper> sweepers;
  for (int b = 0; b < blocks; ++b) {
    cuts.push_back(cut_by_work(shard.any_lists(), {shard.first, shard.last}, blocks, b));
    sweepers.emplace_back(shard, coloring.colors, cuts.back(), Access::exclusive, locality);
  }
  std::vector<Vertex> reached = cuts;
  cuts.push_back(shard.last);
  // One vertex in ten has a larger bandwidth, and few have a quarter more. A follower that is further behind
  // finds less in the cache.
  if (follower != nullptr)
    follower->begin(cuts, static_cast<Vertex>(std::min<GlobalId>(locality.bandwidth + locality.bandwidth / 4,
                                                                 shard.owned())));
  const auto stride = static_cast<Vertex>(
      follower == nullptr ? shard.owned() : kWorkInStride * shard.owned() / shard.work() + 1);
  const auto sweep = [&](std::size_t b) {
    Sweeper& sweeper = sweepers[b];
    for (Vertex end = reached[b]; reached[b] == end && end < cuts[b + 1];) {
      end += std::min(stride, cuts[b + 1] - end);
      const std::size_t known = sweeper.seam.size();
      reached[b] = sweeper.color(reached[b], end);
      if (follower != nullptr)
        follower->follow(b, reached[b], std::span(sweeper.seam).subspan(known), coloring.colors);
    }
  };
  for (;; coloring.colors.widen()) {
    coloring.count_team(for_tasks(blocks, sweep));
    if (std::ranges::equal(reached, std::span(cuts).subspan(1))) break;
  }
  // The first block's seam is with other ranks, whose conflicts are found at the boundary.
  std::vector<Vertex> seams;
  for (const Sweeper& each : std::span(sweepers).subspan(1))
    seams.insert(seams.end(), each.seam.begin(), each.seam.end());
  return seams;
}

}  // namespace motley
