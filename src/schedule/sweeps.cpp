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

  // A postponed vertex gets until the end of the thread's next chunk, so waiting is rare.
  void work(Sweeper& sweeper, int thread, int team) try {
    for (std::uint64_t at = begin_ + thread * chunk_; at < end_;
         at = begin_ + dealer_.next(thread, team) * chunk_) {
      if (stopped()) {
        stop_at(static_cast<Vertex>(at));
        break;
      }
      const auto end = static_cast<Vertex>(std::min<std::uint64_t>(at + chunk_, end_));
      const std::size_t overdue = sweeper.postponed.size();
      if (const Vertex reached = sweeper.color(static_cast<Vertex>(at), end); reached < end) stop_at(reached);
      sweeper.seam.clear();
      catch_up(sweeper, overdue);
    }
    catch_up(sweeper, sweeper.postponed.size());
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

  // Waits for the first `overdue`, and then takes those that are ready. Each thread goes in ascending order,
  // so the lowest uncolored vertex never waits, and this cannot deadlock.
  void catch_up(Sweeper& sweeper, std::size_t overdue) {
    using Outcome = Sweeper::Outcome;
    std::vector<Sweeper::Postponed>& postponed = sweeper.postponed;
    std::size_t done = 0;
    while (done < postponed.size()) {
      const Outcome outcome = sweeper.retry(postponed[done]);
      if (outcome == Outcome::colored) {
        ++done;
      } else if (outcome == Outcome::too_wide || stopped()) {
        stop_at(postponed[done].vertex);
        done = postponed.size();
      } else if (done >= overdue) {
        break;
      } else {
        std::this_thread::yield();  // the thread that it waits for may have lost its core
      }
    }
    postponed.erase(postponed.begin(), postponed.begin() + static_cast<std::ptrdiff_t>(done));
  }

  Vertex begin_;
  Vertex end_;
  std::uint64_t chunk_;
  Dealer dealer_;
  alignas(kCacheLine) std::atomic<Vertex> unfinished_;
};

}  // namespace

void sweep_chunks(const Shard& shard, Vertex floor, int threads, Coloring& coloring) {
  Colors& colors = coloring.colors;
  const Vertex chunk =
      threads == 1 ? shard.owned()
                   : std::clamp(shard.owned() / threads / kShareInFlight, kShortestChunk, kLongestSweep);
  std::vector<Sweeper> sweepers(threads, Sweeper(shard, colors, floor));
  for (Vertex begin = shard.first; begin < shard.last; colors.widen()) {
    Pass pass(begin, shard.last, chunk, threads);
    coloring.count_team(
        on_threads(threads, [&](int thread, int team) { pass.work(sweepers[thread], thread, team); }));
    if ((begin = pass.unfinished()) == shard.last) return;
    colors.visit([&](auto* codes) {
      for_blocks(begin, shard.last, [=](Vertex a, Vertex b) { std::fill(codes + a, codes + b, 0); });
    });
  }
}

std::vector<Vertex> sweep_blocks(const Shard& shard, int blocks, Coloring& coloring) {
  std::vector<Vertex> reached;
  std::vector<Sweeper> sweepers;
  for (int b = 0; b < blocks; ++b) {
    reached.push_back(shard.first + shard.visit([&](auto lists) {
      return static_cast<Vertex>(cut_by_entries(lists.offsets + shard.first, shard.owned(), blocks, b));
    }));
    sweepers.emplace_back(shard, coloring.colors, reached.back());
  }
  std::vector<Vertex> ends(reached.begin() + 1, reached.end());
  ends.push_back(shard.last);
  for (;; coloring.colors.widen()) {
    coloring.count_team(
        for_tasks(blocks, [&](std::size_t b) { reached[b] = sweepers[b].color(reached[b], ends[b]); }));
    if (reached == ends) break;
  }
  // The first block's seam is with other ranks, whose conflicts are found at the boundary.
  std::vector<Vertex> seams;
  for (const Sweeper& each : std::span(sweepers).subspan(1))
    seams.insert(seams.end(), each.seam.begin(), each.seam.end());
  return seams;
}

}  // namespace motley
