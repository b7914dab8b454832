#include "io/mesh/element_graph.hpp"

#include <bit>

#include "base/hash.hpp"
#include "shard/halo.hpp"

namespace motley {
namespace {

// How often each of a few vertices has come.
class Tallies {
 public:
  struct Tally {
    Vertex vertex = kNoVertex;
    Vertex count = 0;
  };

  void make_room(std::size_t vertices) {
    if (2 * vertices > table_.size()) table_.resize(std::bit_ceil(2 * vertices));
  }

  void add(Vertex v) {
    std::size_t at = mix(v) & (table_.size() - 1);
    while (table_[at].vertex != v && table_[at].count > 0) at = (at + 1) & (table_.size() - 1);
    table_[at].vertex = v;
    if (table_[at].count++ == 0) used_.push_back(at);
  }

  template <class Visit>
  void drain(const Visit& visit) {
    for (const std::size_t at : used_) visit(std::exchange(table_[at], {}));
    used_.clear();
  }

 private:
  std::vector<Tally> table_;
  std::vector<std::size_t> used_;
};

class ElementPairs {
 public:
  ElementPairs(Comm& comm, const Task& task, std::uint32_t common)
      : task_(task), shard_(task.shard), needed_(shard_.size) {
    for_each_index(shard_.first, shard_.last, [&](Vertex v) {
      needed_[v] = task.needs_color(v) ? std::clamp<Vertex>(shard_.degree(v), 2, common + 1) - 1 : common;
    });
    update_ghosts(comm, shard_, needed_.data());
    one_node_joins_ =
        comm.any(std::count(needed_.begin() + shard_.first, needed_.begin() + shard_.last, 1) > 0);
  }

  // With the lower elements. Unless one node is enough, the busiest need not be read, and so a fan around it
  // takes linear time.
  void add(Vertex v, Tallies& tallies, PairList& out) const {
    const std::span<const Vertex> nodes = shard_.neighbors(v);
    if (!task_.needs_color(v) || nodes.empty()) return;
    const Vertex spared = one_node_joins_
                              ? kNoVertex
                              : std::ranges::max(nodes, {}, [&](Vertex node) { return shard_.degree(node); });
    std::size_t met = 0;
    for (const Vertex node : nodes) met += node == spared ? 0 : shard_.degree(node);
    tallies.make_room(met);
    for (const Vertex node : nodes) {
      if (node == spared) continue;
      for (const Vertex* u = shard_.neighbors(node).data(); *u < v; ++u) tallies.add(*u);
    }
    tallies.drain([&](Tallies::Tally tally) {
      const Vertex needed = std::min(needed_[v], needed_[tally.vertex]);
      if (tally.count >= needed ||
          (tally.count + 1 == needed && spared != kNoVertex && shard_.names(spared, tally.vertex)))
        out.push_back({task_.index_of(v), task_.index_of(tally.vertex)});
    });
  }

 private:
  const Task& task_;
  const Shard& shard_;
  Buffer<Vertex> needed_;
  bool one_node_joins_ = false;
};

PairPile find_element_pairs(Comm& comm, Rows incidence, const Sides& sides, std::uint32_t common) {
  constexpr Vertex kWave = 1 << 18;  // wide pairs are held for this many at a time
  Shard shard = make_shard(comm, std::move(incidence));
  add_second_layer(comm, shard, sides);
  const Task task{shard, sides};
  const ElementPairs pairs(comm, task, common);
  PairPile pile;
  for (Vertex first = shard.first, last = 0; first < shard.last; first = last) {
    last = first + std::min(kWave, shard.last - first);
    pile.append(map_blocks(
        first, last,
        [&](Vertex begin, Vertex end) {
          Tallies tallies;
          PairList out;
          for (Vertex v = begin; v < end; ++v) pairs.add(v, tallies, out);
          return out;
        },
        kListGrain));
  }
  return pile;
}

}  // namespace

Built build_element_graph(Comm& comm, Rows incidence, const Sides& sides, std::uint32_t common) {
  return build_rows(comm, sides.colored(), find_element_pairs(comm, std::move(incidence), sides, common));
}

}  // namespace motley
