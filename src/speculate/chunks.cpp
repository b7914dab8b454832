#include "speculate/chunks.hpp"

#include <thread>

#include "base/stopwatch.hpp"
#include "kernel/sweeper.hpp"

namespace motley {
namespace {

constexpr double kEndless = std::numeric_limits<double>::infinity();

// How long a thread waits for the others before it speculates, in units of the time its chunk took. They are
// mostly less than a chunk behind, and a hub that is repaired later costs a color.
constexpr double kPatience = 2;

// The thread that it waits for may have lost its core, so a waiting one offers its own this often at least.
constexpr int kLeastYields = 8;

Vertex choose_chunk(Vertex vertices, int threads) {
  constexpr Vertex kShareInFlight =
      512;                           // one neighbor in this many is being colored, and makes a vertex wait
  constexpr Vertex kShortest = 64;   // a cache line of codes, so that threads write to different ones
  constexpr Vertex kLongest = 4096;  // starting a chunk no longer shows in the time
  return std::min(std::clamp(vertices / threads / kShareInFlight, kShortest, kLongest),
                  std::max(vertices / threads, 1U));
}

struct Worker {
  Sweeper sweeper;
  std::vector<Vertex> suspects;
};

// One pass over the chunks at one width of the colors. It ends early when a vertex needs a wider one.
class Pass {
 public:
  Pass(Vertex begin, Vertex end, Vertex chunk, double patience, int threads)
      : begin_(begin), end_(end), chunk_(chunk), patience_(patience), dealer_(threads), unfinished_(end) {}

  // A postponed vertex gets until the end of the thread's next chunk, so waiting is rare.
  void work(Worker& worker, int thread, int team) try {
    std::vector<Vertex>& postponed = worker.sweeper.postponed;
    double seconds = 0;
    for (std::uint64_t at = begin_ + thread * chunk_; at < end_;
         at = begin_ + dealer_.next(thread, team) * chunk_) {
      if (stopped()) {
        stop_at(static_cast<Vertex>(at));
        break;
      }
      const auto end = static_cast<Vertex>(std::min<std::uint64_t>(at + chunk_, end_));
      const std::size_t overdue = postponed.size();
      const Stopwatch watch;
      const Vertex reached = worker.sweeper.color(static_cast<Vertex>(at), end);
      worker.sweeper.seam.clear();
      if (reached < end) stop_at(reached);
      if (!postponed.empty()) {
        // A few vertices can all wait. Most of a chunk is a chain, which would leave one thread at work.
        const bool few = patience_ > 0 && 2 * std::max(overdue, postponed.size() - overdue) < chunk_;
        seconds = patience_ == kEndless || few ? kEndless : patience_ * watch.seconds();
        catch_up(worker, patience_ == 0 ? postponed.size() : overdue, seconds);
      }
    }
    catch_up(worker, postponed.size(), seconds);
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
  void catch_up(Worker& worker, std::size_t overdue, double seconds) {
    using Retry = Sweeper::Retry;
    std::vector<Vertex>& postponed = worker.sweeper.postponed;
    if (postponed.empty()) return;
    const Stopwatch watch;
    std::size_t done = 0;
    int yields = 0;
    for (bool speculate = seconds == 0; done < postponed.size();) {
      const Vertex v = postponed[done];
      const Retry retry = worker.sweeper.retry(v, speculate && done < overdue);
      if (retry == Retry::too_wide || (retry == Retry::unready && stopped())) {
        stop_at(v);
        return postponed.clear();
      }
      if (retry == Retry::speculated) worker.suspects.push_back(v);
      if (retry != Retry::unready) {
        ++done;
      } else if (done >= overdue) {
        break;
      } else {
        speculate = ++yields > kLeastYields && watch.seconds() >= seconds;
        if (!speculate) std::this_thread::yield();
      }
    }
    postponed.erase(postponed.begin(), postponed.begin() + static_cast<std::ptrdiff_t>(done));
  }

  Vertex begin_;
  Vertex end_;
  std::uint64_t chunk_;
  double patience_;
  Dealer dealer_;
  alignas(kCacheLine) std::atomic<Vertex> unfinished_;
};

std::vector<Vertex> deal(const Shard& shard, const Workers& plan, Vertex floor, Vertex begin, Vertex end,
                         double patience, Coloring& coloring) {
  Colors& colors = coloring.colors;
  const Vertex chunk = plan.chunk > 0      ? plan.chunk
                       : plan.threads == 1 ? end - begin
                                           : choose_chunk(end - begin, plan.threads);
  std::vector<Worker> workers(plan.threads, {Sweeper(shard, colors, floor)});
  for (Worker& worker : std::span(workers).subspan(1)) worker.sweeper.follow(workers[0].sweeper);
  while (begin < end) {
    Pass pass(begin, end, chunk, patience, plan.threads);
    const auto threads =
        static_cast<int>(std::min<std::uint64_t>(plan.threads, divide_up(end - begin, chunk)));
    coloring.count_team(
        on_threads(threads, [&](int thread, int team) { pass.work(workers[thread], thread, team); }));
    begin = pass.unfinished();
    if (begin == end) break;
    colors.visit([&](auto* codes) {
      for_blocks(begin, end, [=](Vertex a, Vertex b) { std::fill(codes + a, codes + b, 0); });
    });
    for (Worker& worker : workers) std::erase_if(worker.suspects, [&](Vertex v) { return v >= begin; });
    colors.widen();
  }
  std::vector<Vertex> suspects;
  for (const Worker& worker : workers)
    suspects.insert(suspects.end(), worker.suspects.begin(), worker.suspects.end());
  return suspects;
}

}  // namespace

std::vector<Vertex> deal_chunks(const Shard& shard, const Workers& workers, Vertex begin, Vertex end,
                                Coloring& coloring) {
  return deal(shard, workers, begin, begin, end, workers.chunk > 0 ? 0 : kPatience, coloring);
}

void deal_chunks_exactly(const Shard& shard, const Workers& workers, Vertex begin, Vertex end,
                         Coloring& coloring) {
  deal(shard, workers, shard.origin, begin, end, kEndless, coloring);
}

}  // namespace motley
