#include "color/dealt.hpp"

#include <thread>

#include "color/neighbor_painter.hpp"
#include "color/sweeper.hpp"

namespace motley {
namespace {

using Unready = Sweeper::Unready;

// Longer chunks run faster, but the suspects grow with the share of the vertices in flight.
Vertex choose_chunk(Vertex vertices, int threads, Unready unready) {
  const Vertex share = unready == Unready::speculate ? 256 : 1024;
  return std::clamp<Vertex>(vertices / threads / share, 16, 4096);
}

// One deal at one width of the colors. It ends early when a vertex needs a wider one.
class Deal {
 public:
  Deal(const View& view, Colors& colors, Vertex floor, Vertex begin, Vertex end, Vertex chunk)
      : view_(view),
        colors_(colors),
        floor_(floor),
        end_(end),
        chunk_(chunk),
        next_(begin),
        unfinished_(end) {}

  void play(Sweeper& sweeper, Unready unready) try {
    while (!stopped()) {
      const std::uint64_t begin = next_.fetch_add(chunk_, std::memory_order_relaxed);
      if (begin >= end_) return;
      const auto end = static_cast<Vertex>(std::min<std::uint64_t>(begin + chunk_, end_));
      const Vertex reached = sweeper.color(view_, colors_, floor_, static_cast<Vertex>(begin), end);
      sweeper.seam.clear();
      if (reached < end) stop_at(reached);
      if (unready == Unready::postpone) catch_up(sweeper.suspects);
    }
  } catch (...) {
    stop_at(0);  // others may be waiting for this chunk
    throw;
  }

  // All below the first are colored; all from the second on are untouched.
  Vertex unfinished() const { return unfinished_; }
  Vertex untouched() const { return static_cast<Vertex>(std::min<std::uint64_t>(next_, end_)); }

 private:
  bool stopped() const { return unfinished_.load(std::memory_order_relaxed) < end_; }

  void stop_at(Vertex v) {
    for (Vertex seen = unfinished_; v < seen && !unfinished_.compare_exchange_weak(seen, v);) {
    }
  }

  // The lowest chunk in flight never waits, so this cannot deadlock.
  void catch_up(std::vector<Vertex>& postponed) {
    visit_both(view_, colors_, [&](auto lists, auto* codes) {
      constexpr int kSpins = 256;
      FirstFit first_fit;
      for (const Vertex v : postponed) {
        Fit fit = first_fit(lists[v], codes, v);
        for (int spins = 0; fit.saw_uncolored && !stopped(); ++spins) {
          if (spins > kSpins) std::this_thread::yield();
          fit = first_fit(lists[v], codes, v);
        }
        if (fit.saw_uncolored || fit.code >= colors_.overflow()) return stop_at(v);
        store_relaxed(codes[v], fit.code);
      }
    });
    postponed.clear();
  }

  const View& view_;
  Colors& colors_;
  Vertex floor_;
  Vertex end_;
  Vertex chunk_;
  alignas(64) std::atomic<std::uint64_t> next_;
  alignas(64) std::atomic<Vertex> unfinished_;
};

// Returns the suspects.
std::vector<Vertex> deal(const View& view, Colors& colors, Vertex floor, Vertex begin, Vertex end,
                         Vertex chunk, Unready unready) {
  const int threads = chunk > 0 ? thread_count() : threads_for(view.work(begin, end) / 4);
  if (chunk == 0) chunk = threads == 1 ? end - begin : choose_chunk(end - begin, threads, unready);
  std::vector<Sweeper> sweepers(threads, Sweeper(unready));
  while (begin < end) {
    Deal deal(view, colors, floor, begin, end, chunk);
    on_threads(threads, [&](int thread, int) { deal.play(sweepers[thread], unready); });
    begin = deal.unfinished();
    if (begin == end) break;
    colors.visit([&](auto* codes) { std::fill(codes + begin, codes + deal.untouched(), 0); });
    for (Sweeper& sweeper : sweepers) std::erase_if(sweeper.suspects, [&](Vertex v) { return v >= begin; });
    colors.widen();
  }
  std::vector<std::vector<Vertex>> suspects(threads);
  for (int thread = 0; thread < threads; ++thread) suspects[thread] = std::move(sweepers[thread].suspects);
  return concatenate(std::move(suspects));
}

}  // namespace

// A conflict needs its higher end to have seen the lower uncolored, so only suspects are checked.
std::uint64_t color_dealt(const View& view, Colors& colors, Vertex begin, Vertex end, std::uint32_t chunk) {
  const std::vector<Vertex> suspects = deal(view, colors, begin, begin, end, chunk, Unready::speculate);
  NeighborPainter painter(view, colors);
  const std::vector<Vertex> losers = painter.beaten(suspects, begin, end);
  colors.uncolor(losers);
  return losers.size() + painter.paint(losers);
}

void color_dealt_exactly(const View& view, Colors& colors, Vertex begin, Vertex end) {
  deal(view, colors, 0, begin, end, 0, Unready::postpone);
}

}  // namespace motley
