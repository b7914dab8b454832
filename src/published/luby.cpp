// Luby's independent sets. Each round hashes the ids anew, and a vertex whose hash beats those of its
// uncolored neighbors takes its first fit. Any rank can compute any hash, so only colors are sent.
//
// The levels of an order take turns, the highest first, and only vertices of one level compete.
#include "base/hash.hpp"
#include "graph/lists.hpp"
#include "kernel/first_fit.hpp"
#include "published/published.hpp"
#include "shard/halo.hpp"

namespace motley {
namespace {

class IndependentSets {
 public:
  IndependentSets(Comm& comm, const Shard& shard, const Keys& keys, std::uint64_t seed, std::size_t chunk,
                  Coloring& coloring)
      : comm_(comm), shard_(shard), keys_(keys), seed_(seed), chunk_(chunk), coloring_(coloring) {}

  void run() {
    Keys levels(shard_.size);
    for_each_index(shard_.first, shard_.last, [&](Vertex v) { levels[v] = level_of(keys_[v]); });
    const Sequence sequence = sort_owned(shard_, levels);
    for (const Vertex* begin = sequence.begin();;) {
      const std::uint64_t above = comm_.max(begin == sequence.end() ? 0 : levels[*begin] + 1);
      if (above == 0) return;
      const Vertex* end =
          std::partition_point(begin, sequence.end(), [&](Vertex v) { return levels[v] + 1 == above; });
      std::vector<Vertex> waiting(begin, end);
      while (comm_.any(!waiting.empty())) waiting = color_one_set(waiting);
      begin = end;
    }
  }

 private:
  // Returns the vertices that must wait for another round.
  std::vector<Vertex> color_one_set(std::span<const Vertex> waiting) {
    const std::uint64_t salt = mix(seed_, coloring_.rounds++);
    const std::size_t tasks = divide_up(waiting.size(), chunk_);
    std::vector<std::vector<Vertex>> winners(tasks);
    std::vector<std::vector<Vertex>> losers(tasks);
    for_tasks(tasks, [&](std::size_t task) {
      std::vector<Vertex> won;
      std::vector<Vertex> lost;
      const auto mine =
          waiting.subspan(task * chunk_).first(std::min(chunk_, waiting.size() - task * chunk_));
      lost.reserve(mine.size());
      visit_both(shard_, coloring_.colors, [&](auto lists, const auto* codes) {
        walk(lists, mine, [&](Vertex v) { (wins(v, lists[v], codes, salt) ? won : lost).push_back(v); });
      });
      winners[task] = std::move(won);
      losers[task] = std::move(lost);
    });
    coloring_.count_team(
        for_tasks(tasks, [&](std::size_t task) { fit_in_order(shard_, winners[task], coloring_.colors); }));
    if (!comm_.alone())
      update_ghosts(comm_, shard_, coloring_.colors, Changed::only(concatenate(std::move(winners))));
    return concatenate(std::move(losers));
  }

  // The hash is a bijection, so there are no ties.
  template <class Id, class Narrow>
  bool wins(Vertex v, std::span<const Id> list, const Narrow* codes, std::uint64_t salt) const {
    const auto hash = [&](Vertex u) { return mix(salt ^ shard_.input_id(u)); };
    const std::uint64_t mine = hash(v);
    for (const Vertex u : list) {
      if (((codes[u] == 0) & (hash(u) > mine)) && level_of(keys_[u]) == level_of(keys_[v])) return false;
    }
    return true;
  }

  Comm& comm_;
  const Shard& shard_;
  const Keys& keys_;
  std::uint64_t seed_;
  std::size_t chunk_;
  Coloring& coloring_;
};

// Long enough to repay a task and its two lists of results.
constexpr std::uint32_t kDefaultChunk = 2048;

}  // namespace

Coloring color_luby(Comm& comm, const Shard& shard, const Keys& keys, std::uint64_t seed,
                    std::uint32_t chunk) {
  Coloring coloring{colors_for_any_order(comm, shard)};
  IndependentSets(comm, shard, keys, seed, chunk > 0 ? chunk : kDefaultChunk, coloring).run();
  return coloring;
}

}  // namespace motley
