// All cells grow breadth-first at once, a level at a time and across ranks, so they are compact even where
// neighbors have scattered ids. A vertex's mark is its cell. Within a level the least mark wins, which makes
// the cells the same for any number of threads.
#include "partition/cells.hpp"

#include "base/hash.hpp"
#include "graph/lists.hpp"
#include "shard/halo.hpp"

namespace motley {
namespace {

using Mark = Cell;
constexpr Mark kUnreached = std::numeric_limits<Mark>::max();

// Each level is an exchange. What lies farther from every seed is left to fill_gaps.
constexpr int kMostLevels = 500;

constexpr std::size_t kMarksAhead = 24;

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

// A bit for each vertex that an earlier level has reached. They stay in a cache that the marks outgrow.
class Settled {
 public:
  explicit Settled(Vertex size) : words_(divide_up(size, 64)) {}
  bool has(Vertex v) const { return (words_[v / 64] >> v % 64 & 1) != 0; }
  void add(std::span<const Vertex> vertices) {
    for (const Vertex v : vertices) words_[v / 64] |= std::uint64_t{1} << v % 64;
  }

 private:
  std::vector<std::uint64_t> words_;
};

// Offers of marks are noted in batches, and then taken in a loop whose cache misses overlap.
class Offers {
 public:
  Offers(Mark* marks, const Settled& settled, bool shared)
      : marks_(marks), settled_(settled), shared_(shared) {}

  void make(std::span<const Vertex> vertices, Mark mark) {
    if (batch_.size() < count_ + vertices.size()) batch_.resize(count_ + vertices.size());
    Offer* next = batch_.data() + count_;
    for (const Vertex u : vertices) {
      *next = {u, mark};
      next += settled_.has(u) ? 0 : 1;
    }
    count_ = next - batch_.data();
    if (count_ >= kBatch) take();
  }

  // The vertices that had no mark before.
  std::vector<Vertex> close() {
    take();
    return std::move(reached_);
  }

 private:
  static constexpr std::size_t kBatch = 1024;
  struct Offer {
    Vertex to;
    Mark mark;
  };

  void take() {
    const std::span<const Offer> offers(batch_.data(), std::exchange(count_, 0));
    Mark* const marks = marks_;
    std::size_t found = reached_.size();
    reached_.resize(found + offers.size());
    for (std::size_t i = 0; i < offers.size(); ++i) {
      prefetch(marks + offers[std::min(i + kMarksAhead, offers.size() - 1)].to);
      const auto [u, mark] = offers[i];
      reached_[found] = u;
      found += (shared_ ? lower_to(marks[u], mark)
                        : std::exchange(marks[u], std::min(marks[u], mark)) == kUnreached)
                   ? 1
                   : 0;
    }
    reached_.resize(found);
  }

  Mark* marks_;
  const Settled& settled_;
  bool shared_;  // other threads lower marks too
  Buffer<Offer> batch_{2 * kBatch};
  std::size_t count_ = 0;
  std::vector<Vertex> reached_;
};

// The vertices that the frontier reaches first. A hub would swallow the graph, so it reaches none.
std::vector<Vertex> advance(const Shard& shard, std::span<const Vertex> frontier, Mark* marks,
                            const Settled& settled, std::uint64_t hub_degree) {
  const bool shared = thread_count() > 1;
  const auto expand = [&](std::size_t begin, std::size_t end) {
    Offers offers(marks, settled, shared);
    std::size_t place = begin;
    walk(shard.lists(), frontier, begin, end, [&](Vertex v) {
      if (++place + kMarksAhead < end) prefetch(marks + frontier[place + kMarksAhead]);
      const std::span<const Vertex> list = shard.neighbors(v);
      if (list.size() <= hub_degree) offers.make(list, marks[v]);
    });
    return offers.close();
  };
  return concatenate(map_blocks(0, frontier.size(), expand, kListGrain));
}

// Floods what no seed reached, small components mostly, into further cells of this rank's own.
void fill_gaps(Comm& comm, const Shard& shard, std::size_t own_seeds, std::uint64_t cell_work, Cells& cells) {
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
  const auto [seeds, all_made] = sum_each(comm, own_seeds, made);
  cells.count = static_cast<Cell>(seeds + all_made);
  if (all_made == 0) return;
  const auto first = static_cast<Cell>(seeds + comm.sum_before(made));
  for (const Vertex v : queue) cells.of[v] += first;
}

}  // namespace

Cells grow_cells(Comm& comm, const Shard& shard, std::uint64_t work, Cell wanted, std::uint64_t seed) {
  const std::uint64_t cell_work = work / wanted + 1;
  std::vector<Vertex> frontier = draw_seeds(shard, cell_work, Random(mix(seed, comm.rank())));
  Cells cells{Buffer<Cell>(shard.size)};
  const std::size_t seeds = frontier.size();
  Mark* const marks = cells.of.data();
  for_each_index(0, shard.size, [&](Vertex v) { marks[v] = kUnreached; });
  Mark next = comm.sum_before(seeds);
  for (const Vertex v : frontier) marks[v] = next++;

  const std::uint64_t hub_degree = std::max(cell_work / 2, 16 * work / shard.global_vertices());
  Settled settled(shard.size);
  settled.add(frontier);
  // An idle level costs less than asking all ranks, so they are asked ever more seldom.
  for (int level = 1, asking = 8; level < kMostLevels; ++level) {
    if (level == asking) {
      if (!comm.any(!frontier.empty())) break;
      asking += 2 + asking / 4;
    }
    // Offers to ghosts go in the order of their ids, as do the lists of the next level, so both sweep memory.
    frontier = ascending(advance(shard, frontier, marks, settled, hub_degree), shard.size);
    Offers offers(marks, settled, false);
    tell_owners(comm, shard, frontier, marks, [&](Vertex v, Mark mark) { offers.make({&v, 1}, mark); });
    const std::vector<Vertex> heard = offers.close();
    settled.add(frontier);
    settled.add(heard);
    frontier.erase(std::lower_bound(frontier.begin(), frontier.end(), shard.last), frontier.end());
    frontier.erase(frontier.begin(), std::lower_bound(frontier.begin(), frontier.end(), shard.first));
    frontier.insert(frontier.end(), heard.begin(), heard.end());
  }
  fill_gaps(comm, shard, seeds, cell_work, cells);
  update_ghosts(comm, shard, cells.of.data());
  return cells;
}

}  // namespace motley
