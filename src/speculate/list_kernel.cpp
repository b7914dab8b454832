// Speculative coloring of vertices in any order.
//
// A thread marks its chunk before it colors it. Of two neighbors colored at once, at least one then
// sees the other's mark or color, so only vertices that saw a mark can be in a conflict.
#include "speculate/list_kernel.hpp"

#include "kernel/first_fit.hpp"

namespace motley {
namespace {

// Few enough that hubs, which degree orders put side by side, seldom meet.
constexpr std::size_t kEntriesInChunk = 4096;
constexpr std::size_t kLongestChunk = 512;

// Each pass settles at least one vertex, but chains of conflicts are quicker on one thread.
constexpr int kMostParallelPasses = 4;

struct alignas(64) Leftovers {
  std::vector<Vertex> suspects;
  std::vector<Vertex> too_wide;  // left uncolored
};

// An order that jumps about misses the cache twice for each vertex: at its offset, then at its list.
template <class AnyList>
void prefetch_ahead(AnyList lists, std::span<const Vertex> vertices, std::size_t i) {
  constexpr std::size_t kAhead = 8;
  if (i + 2 * kAhead >= vertices.size()) return;
  prefetch(lists.offsets + vertices[i + 2 * kAhead]);
  const auto list = lists[vertices[i + kAhead]];
  const std::size_t line = 64 / sizeof(list[0]);
  prefetch(list.data() + list.size());
  for (std::size_t at = 0; at < std::min(list.size(), 32 * line); at += line) prefetch(list.data() + at);
}

template <class AnyList, class Narrow>
void paint_chunk(AnyList lists, Narrow* codes, Vertex size, std::span<const Vertex> vertices,
                 std::size_t begin, std::size_t end, bool alone, Leftovers& left) {
  if (!alone) {
    for (std::size_t i = begin; i < end; ++i) store_relaxed(codes[vertices[i]], kOverflow<Narrow>);
    std::atomic_thread_fence(std::memory_order_seq_cst);
  }
  FirstFit first_fit;
  for (std::size_t i = begin; i < end; ++i) {
    prefetch_ahead(lists, vertices, i);
    const Vertex v = vertices[i];
    const Fit fit = first_fit(lists[v], codes, size);
    const bool fits = fit.code < kOverflow<Narrow>;
    store_relaxed(codes[v], fits ? fit.code : 0);
    if (!fits) left.too_wide.push_back(v);
    if (fits && fit.saw_marked) left.suspects.push_back(v);
  }
}

}  // namespace

std::size_t NeighborPainter::grain(std::span<const Vertex> vertices) const {
  constexpr std::size_t kSamples = 32;
  std::uint64_t work = 0;
  for (std::size_t i = 0; i < kSamples && !vertices.empty(); ++i) {
    const Vertex v = vertices[even_cut(vertices.size(), kSamples, i)];
    work += view_.work(v, v + 1);
  }
  return divide_up(kGrain * kSamples, work + 1);
}

std::uint64_t NeighborPainter::paint(std::span<const Vertex> vertices) {
  std::uint64_t conflicts = 0;
  std::vector<Vertex> again;
  for (int pass = 0; !vertices.empty(); ++pass) {
    const std::size_t least = chunk_ > 0 ? chunk_ : grain(vertices);
    const std::size_t chunk =
        chunk_ > 0 ? chunk_ : std::clamp<std::size_t>(least * kEntriesInChunk / kGrain, 1, kLongestChunk);
    const bool alone = serial_ || pass >= kMostParallelPasses;
    const auto threads =
        static_cast<int>(std::clamp<std::size_t>(vertices.size() / least, 1, alone ? 1 : thread_count()));
    std::vector<Leftovers> left(threads);
    std::atomic<std::size_t> next = 0;
    visit_both(view_, colors_, [&](auto lists, auto* codes) {
      on_threads(threads, [&](int thread, int team) {
        const std::size_t step = team == 1 ? vertices.size() : chunk;
        for (std::size_t at; (at = next.fetch_add(step, std::memory_order_relaxed)) < vertices.size();) {
          paint_chunk(lists, codes, view_.shard.size, vertices, at, std::min(at + step, vertices.size()),
                      team == 1, left[thread]);
        }
      });
    });
    std::vector<Vertex> suspects;
    for (const Leftovers& each : left)
      suspects.insert(suspects.end(), each.suspects.begin(), each.suspects.end());
    again = higher_ends_of_conflicts(suspects);
    conflicts += again.size();
    colors_.uncolor(again);
    const std::size_t losers = again.size();
    for (const Leftovers& each : left) again.insert(again.end(), each.too_wide.begin(), each.too_wide.end());
    if (again.size() > losers) colors_.widen();
    vertices = again;
  }
  return conflicts;
}

std::vector<Vertex> NeighborPainter::higher_ends_of_conflicts(std::span<const Vertex> suspects) const {
  std::vector<Vertex> losers = visit_both(view_, colors_, [&](auto lists, const auto* codes) {
    const auto check = [&](std::size_t i, std::vector<Vertex>& out) {
      prefetch_ahead(lists, suspects, i);
      const Vertex v = suspects[i];
      for (const auto u : lists[v]) {
        if (u < view_.shard.last && u != v && codes[u] == codes[v]) out.push_back(std::max<Vertex>(u, v));
      }
    };
    return collect<Vertex>(0, suspects.size(), check, grain(suspects));
  });
  std::sort(losers.begin(), losers.end());
  losers.erase(std::unique(losers.begin(), losers.end()), losers.end());
  return losers;
}

std::vector<Vertex> NeighborPainter::beaten(std::span<const Vertex> vertices, Vertex floor,
                                            Vertex bound) const {
  if (floor >= bound) return {};
  return visit_both(view_, colors_, [&](auto lists, const auto* codes) {
    const auto check = [=](std::size_t i, std::vector<Vertex>& out) {
      prefetch_ahead(lists, vertices, i);
      const Vertex v = vertices[i];
      const Vertex below = std::min(v, bound);
      const Code code = codes[v];
      for (const auto u : lists[v]) {
        if (u >= below) return;
        if (codes[u] == code && u >= floor) return out.push_back(v);
      }
    };
    return collect<Vertex>(0, vertices.size(), check, grain(vertices));
  });
}

// Threads cannot collide here: of two pending neighbors, the higher waits for the lower.
std::vector<Vertex> NeighborPainter::paint_ready(std::vector<Vertex> pending) {
  colors_.make_room(static_cast<Code>(
      max_over(0, pending.size(), [&](std::size_t i) { return view_.work(pending[i], pending[i] + 1); })));
  // One thread gets as far as can be in one sweep; threads are worth it while each sweep halves what is left.
  for (bool last = false, alone = false; !pending.empty() && !last;) {
    const std::size_t before = pending.size();
    const std::size_t least = alone ? before : 4 * grain(pending);
    last = before < 2 * least;
    pending = visit_both(view_, colors_, [&](auto lists, auto* codes) {
      const auto sweep = [&](std::size_t begin, std::size_t end) {
        FirstFit first_fit;
        std::vector<Vertex> waiting;
        for (const Vertex v : std::span(pending).subspan(begin, end - begin)) {
          if (first_fit(lists[v], codes, v).saw_uncolored) {
            waiting.push_back(v);
          } else {
            store_relaxed(codes[v], first_fit(lists[v], codes, view_.shard.size).code);
          }
        }
        return waiting;
      };
      return concatenate(map_blocks(0, pending.size(), sweep, least));
    });
    alone = 2 * pending.size() > before;
  }
  return pending;
}

}  // namespace motley
