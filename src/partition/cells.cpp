// All cells grow breadth-first at once, a level at a time and across ranks, so they are compact
// even where neighbors have scattered ids. A vertex's mark is its level above its cell, and the
// least mark wins, which makes the cells the same for any number of threads.
#include "partition/cells.hpp"

#include "base/hash.hpp"
#include "graph/lists.hpp"
#include "shard/halo.hpp"

namespace motley {
namespace {

using Mark = std::uint32_t;
constexpr Mark kLevel = Mark{1} << 23;
constexpr Mark kUnreached = std::numeric_limits<Mark>::max();

// Each level is an exchange. What lies farther from every seed is left to fill_gaps.
constexpr Mark kMostLevels = 500;

// Whether this call was the first to reach the place.
bool lower_to(Mark& place, Mark mark) {
  for (Mark seen = load_relaxed(place); mark < seen;) {
    if (__atomic_compare_exchange_n(&place, &seen, mark, true, __ATOMIC_RELAXED, __ATOMIC_RELAXED)) {
      return seen == kUnreached;
    }
  }
  return false;
}

// One from each run of `spacing` entries, so that seeds are dense where the work is.
std::vector<Vertex> draw_seeds(const Shard& shard, Offset spacing, Random random) {
  std::vector<Vertex> seeds;
  for (Offset run = 0; run < shard.entries(); run += spacing) {
    const Offset entry = run + random.below(spacing);
    if (entry < shard.entries()) seeds.push_back(vertex_at(shard, entry));
  }
  seeds.erase(std::unique(seeds.begin(), seeds.end()), seeds.end());
  return seeds;
}

// The vertices that the frontier reaches first. A hub would swallow the graph, so it reaches none.
std::vector<Vertex> advance(const Shard& shard, std::span<const Vertex> frontier, Mark* marks,
                            std::uint64_t hub_degree) {
  const auto expand = [&](std::size_t begin, std::size_t end) {
    std::vector<Vertex> reached;
    walk(shard.lists(), frontier.subspan(begin, end - begin), [&](Vertex v) {
      if (shard.degree(v) > hub_degree) return;
      const Mark mark = load_relaxed(marks[v]) + kLevel;
      for (const Vertex u : shard.neighbors(v)) {
        if (lower_to(marks[u], mark)) reached.push_back(u);
      }
    });
    return reached;
  };
  return concatenate(map_blocks(0, frontier.size(), expand, kListGrain));
}

// Floods what no seed reached, small components mostly, into further cells of this rank's own.
Cell fill_gaps(Comm& comm, const Shard& shard, Cells& cells, std::uint64_t cell_work) {
  std::vector<Vertex> queue;
  Cell made = 0;
  std::uint64_t room = 0;
  std::size_t head = 0;
  for (Vertex start = shard.first; start < shard.last; ++start) {
    if (cells.of[start] != kUnreached) continue;
    cells.of[start] = 0;
    for (queue.push_back(start); head < queue.size(); ++head) {
      if (room == 0) {
        ++made;
        room = cell_work;
      }
      const Vertex v = queue[head];
      cells.of[v] = made - 1;
      room -= std::min(room, work_of(shard.degree(v)));
      for (const Vertex u : shard.neighbors(v)) {
        if (!shard.owns(u) || cells.of[u] != kUnreached) continue;
        cells.of[u] = 0;
        queue.push_back(u);
      }
    }
  }
  const Cell first = cells.count + comm.sum_before(made);
  for (const Vertex v : queue) cells.of[v] += first;
  return comm.sum(made);
}

}  // namespace

Cells grow_cells(Comm& comm, const Shard& shard, Cell wanted, std::uint64_t seed) {
  const std::uint64_t cell_work = comm.sum(work_of(shard)) / wanted + 1;
  std::vector<Vertex> frontier = draw_seeds(shard, cell_work, Random(mix(seed, comm.rank())));
  Cells cells{Buffer<Cell>(shard.size), static_cast<Cell>(comm.sum(frontier.size()))};
  Mark* const marks = cells.of.data();
  for_each_index(0, shard.size, [&](Vertex v) { marks[v] = kUnreached; });
  Mark next = comm.sum_before(frontier.size());
  for (const Vertex v : frontier) marks[v] = next++;

  const std::uint64_t hub_degree =
      std::max(cell_work / 2, 16 * comm.sum(work_of(shard)) / shard.global_vertices());
  for (Mark level = 1; level < kMostLevels && comm.any(!frontier.empty()); ++level) {
    frontier = advance(shard, frontier, marks, hub_degree);
    std::vector<Vertex> heard;
    tell_owners(comm, shard, frontier, marks, [&](Vertex v, Mark mark) {
      if (lower_to(marks[v], mark)) heard.push_back(v);
    });
    std::erase_if(frontier, [&](Vertex v) { return !shard.owns(v); });
    frontier.insert(frontier.end(), heard.begin(), heard.end());
  }
  for_each_index(shard.first, shard.last,
                 [&](Vertex v) { marks[v] = marks[v] == kUnreached ? kUnreached : marks[v] % kLevel; });
  cells.count += fill_gaps(comm, shard, cells, cell_work);
  update_ghosts(comm, shard, cells.of.data());
  return cells;
}

}  // namespace motley
