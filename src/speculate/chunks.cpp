#include "speculate/chunks.hpp"

#include <thread>

#include "base/stopwatch.hpp"
#include "kernel/sweeper.hpp"
#include "speculate/list_kernel.hpp"

namespace motley {
namespace {

constexpr double kEndless = std::numeric_limits<double>::infinity();

// How long a thread waits for the others before it speculates, in units of the time its chunk took. They are
// mostly less than a chunk behind, and a hub that is repaired later costs a color.
constexpr double kPatience = 2;

// Longer chunks run faster, but the waiting grows with the share of the vertices in flight.
Vertex choose_chunk(Vertex vertices, int threads) {
  return std::clamp<Vertex>(vertices / threads / 512, 64, 4096);
}

struct Player {
  Sweeper sweeper;
  std::vector<Vertex> suspects;  // colored without knowing all their lower neighbors
};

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

  // A postponed vertex gets until the end of the thread's next chunk, so waiting is rare.
  void play(Player& player, double patience) try {
    std::vector<Vertex>& postponed = player.sweeper.postponed;
    double seconds = 0;
    while (!stopped()) {
      const std::uint64_t begin = next_.fetch_add(chunk_, std::memory_order_relaxed);
      if (begin >= end_) break;
      const auto end = static_cast<Vertex>(std::min<std::uint64_t>(begin + chunk_, end_));
      const std::size_t overdue = postponed.size();
      const Stopwatch watch;
      const Vertex reached = player.sweeper.color(view_, colors_, floor_, static_cast<Vertex>(begin), end);
      player.sweeper.seam.clear();
      if (reached < end) stop_at(reached);
      if (postponed.empty()) continue;
      seconds = patience == kEndless ? kEndless : patience * watch.seconds();
      catch_up(player, patience == 0 ? postponed.size() : overdue, seconds);
    }
    catch_up(player, postponed.size(), seconds);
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

  // Waits for the first `overdue`, and then takes those that are ready. Each thread goes in ascending order,
  // so the lowest uncolored vertex never waits, and this cannot deadlock.
  void catch_up(Player& player, std::size_t overdue, double seconds) {
    using Retry = Sweeper::Retry;
    constexpr double kSpinSeconds = 1e-4;
    std::vector<Vertex>& postponed = player.sweeper.postponed;
    const Stopwatch watch;
    std::size_t done = 0;
    for (bool speculate = seconds == 0; done < postponed.size();) {
      const Vertex v = postponed[done];
      const Retry retry = player.sweeper.retry(view_, colors_, floor_, v, speculate && done < overdue);
      if (retry == Retry::too_wide || (retry == Retry::unready && stopped())) {
        stop_at(v);
        return postponed.clear();
      }
      if (retry == Retry::speculated) player.suspects.push_back(v);
      if (retry != Retry::unready) {
        ++done;
      } else if (done >= overdue) {
        break;
      } else {
        speculate = watch.seconds() >= seconds;
        if (!speculate && watch.seconds() > kSpinSeconds) std::this_thread::yield();
      }
    }
    postponed.erase(postponed.begin(), postponed.begin() + static_cast<std::ptrdiff_t>(done));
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
                         Vertex chunk, double patience) {
  const int threads = chunk > 0 ? thread_count() : threads_for(view.work(begin, end) / 4);
  if (chunk == 0) chunk = threads == 1 ? end - begin : choose_chunk(end - begin, threads);
  std::vector<Player> players(threads);
  while (begin < end) {
    Deal deal(view, colors, floor, begin, end, chunk);
    on_threads(threads, [&](int thread, int) { deal.play(players[thread], patience); });
    begin = deal.unfinished();
    if (begin == end) break;
    colors.visit([&](auto* codes) { std::fill(codes + begin, codes + deal.untouched(), 0); });
    for (Player& player : players) std::erase_if(player.suspects, [&](Vertex v) { return v >= begin; });
    colors.widen();
  }
  std::vector<std::vector<Vertex>> suspects(threads);
  for (int thread = 0; thread < threads; ++thread) suspects[thread] = std::move(players[thread].suspects);
  return concatenate(std::move(suspects));
}

}  // namespace

// A conflict needs its higher end to have seen the lower uncolored, so only suspects are checked.
std::uint64_t color_dealt(const View& view, Colors& colors, Vertex begin, Vertex end, std::uint32_t chunk) {
  const std::vector<Vertex> suspects =
      deal(view, colors, begin, begin, end, chunk, chunk > 0 ? 0 : kPatience);
  NeighborPainter painter(view, colors);
  const std::vector<Vertex> losers = painter.beaten(suspects, begin, end);
  colors.uncolor(losers);
  return losers.size() + painter.paint(losers);
}

void color_dealt_exactly(const View& view, Colors& colors, Vertex begin, Vertex end) {
  deal(view, colors, 0, begin, end, 0, kEndless);
}

}  // namespace motley
