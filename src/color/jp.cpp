// Jones-Plassmann with counters (Hasenplaugh et al.). A vertex counts its uncolored predecessors, and
// the thread that takes the count to zero colors it. Each list is read three times, whatever the
// order, and the colors are those of serial first fit.
//
// A rank colors all that it can, then sends the colors of its boundary; that is a round.
#include "color/first_fit.hpp"
#include "color/schedules.hpp"
#include "order/border.hpp"
#include "order/walk.hpp"

namespace motley {
namespace {

// A task follows up to this many vertices for each one of its chunk, and then gives back the ready
// ones that it holds. Otherwise one thread would color all that hangs from a single root.
constexpr std::size_t kFollowed = 16;
constexpr std::uint32_t kDefaultChunk = 256;

Buffer<Vertex> count_predecessors(const Shard& shard, Precedence precedence) {
  const auto precedes = [&, keys = precedence.keys, stages = precedence.stages](Vertex u, Vertex v) -> bool {
    if (!stages.empty() && stages[u] != stages[v]) return stages[u] < stages[v];
    const bool lower = shard.migrated ? shard.input_ids[u] < shard.input_ids[v] : u < v;
    return keys.empty() ? lower : (keys[u] > keys[v]) | ((keys[u] == keys[v]) & lower);
  };
  Buffer<Vertex> counts(shard.size);
  const auto count = [&](Vertex v) {
    Vertex predecessors = 0;
    for (const Vertex u : shard.neighbors(v)) predecessors += precedes(u, v) ? 1 : 0;
    counts[v] = predecessors;
  };
  for_each_index(shard.first, shard.last, count, kListGrain);
  return counts;
}

template <class Narrow>
class Schedule {
 public:
  Schedule(const Shard& shard, Precedence precedence, std::uint32_t chunk, Narrow* codes)
      : shard_(shard), chunk_(chunk), codes_(codes), waiting_(count_predecessors(shard, precedence)) {}

  // Returns the number of rounds.
  std::uint64_t run(Comm& comm) {
    const GhostLists ghost_lists(shard_);
    std::vector<Vertex> ready = collect<Vertex>(shard_.first, shard_.last, [&](Vertex v, auto& out) {
      if (waiting_[v] == 0) out.push_back(v);
    });
    std::uint64_t rounds = 0;
    do {
      std::vector<Vertex> on_boundary;
      while (!ready.empty()) ready = color_from(ready, on_boundary);
      if (comm.alone()) break;
      const std::vector<Vertex> ghosts = send_changes(comm, shard_, on_boundary, codes_);
      const auto release_neighbors = [&](std::size_t i, auto& out) { release(ghost_lists[ghosts[i]], out); };
      ready = collect<Vertex>(0, ghosts.size(), release_neighbors, kListGrain);
      ++rounds;
    } while (comm.any(!ready.empty()));
    return rounds;
  }

 private:
  // Of a vertex just colored, the predecessors are colored and the successors cannot be.
  void release(std::span<const Vertex> neighbors, std::vector<Vertex>& ready) {
    for (const Vertex u : neighbors) {
      if (load_relaxed(codes_[u]) != 0 || !shard_.owns(u)) continue;
      if (__atomic_sub_fetch(&waiting_[u], 1, __ATOMIC_ACQ_REL) == 0) ready.push_back(u);
    }
  }

  // Colors `ready` and some of what that frees. Returns the vertices that are ready then.
  std::vector<Vertex> color_from(std::span<const Vertex> ready, std::vector<Vertex>& on_boundary) {
    const std::size_t tasks = divide_up(ready.size(), chunk_);
    std::vector<std::vector<Vertex>> given_back(tasks);
    std::vector<std::vector<Vertex>> to_send(tasks);
    for_tasks(tasks, [&](std::size_t task) {
      const Lists lists = shard_.lists();
      const auto mine = ready.subspan(task * chunk_).first(std::min(chunk_, ready.size() - task * chunk_));
      FirstFit first_fit;
      std::vector<Vertex> wave(mine.begin(), mine.end());
      std::vector<Vertex> freed;
      std::vector<Vertex> shared;
      for (std::size_t done = 0; !wave.empty() && done < kFollowed * chunk_; freed.clear()) {
        walk(lists, wave, [&](Vertex v) {
          store_relaxed(codes_[v], first_fit(lists[v], codes_).code);
          release(lists[v], freed);
          if (has_ghost(shard_, v)) shared.push_back(v);
        });
        done += wave.size();
        std::swap(wave, freed);
      }
      given_back[task].assign(wave.begin(), wave.end());
      to_send[task] = std::move(shared);
    });
    for (const auto& part : to_send) on_boundary.insert(on_boundary.end(), part.begin(), part.end());
    return concatenate(std::move(given_back));
  }

  const Shard& shard_;
  std::size_t chunk_;
  Narrow* codes_;
  Buffer<Vertex> waiting_;
};

}  // namespace

Coloring color_jones_plassmann(Comm& comm, const Shard& shard, Precedence precedence, std::uint32_t chunk) {
  Coloring coloring{colors_for_any_order(comm, shard)};
  coloring.rounds = coloring.colors.visit([&](auto* codes) {
    return Schedule(shard, precedence, chunk > 0 ? chunk : kDefaultChunk, codes).run(comm);
  });
  return coloring;
}

}  // namespace motley
