// The check of acyclic coloring.
#include <numeric>

#include "base/hash.hpp"
#include "comm/collectives.hpp"
#include "verify/faults.hpp"
#include "verify/hidden_edges.hpp"

namespace motley {
namespace {

// Disjoint sets that can be taken apart again in the time that joining them took.
class Trees {
 public:
  explicit Trees(std::size_t size) : above_(Buffer<Vertex>::zeroed(size)) {}

  // False if they are in one already.
  bool join(Vertex one, Vertex other) {
    one = root(one);
    other = root(other);
    if (one == other) return false;
    joined_.push_back(std::max(one, other));
    above_[joined_.back()] = std::min(one, other) + 1;
    return true;
  }

  void part_all() {
    for (const Vertex v : joined_) above_[v] = 0;
    joined_.clear();
  }

 private:
  Vertex root(Vertex v) {
    while (above_[v] != 0) {
      if (const Vertex further = above_[above_[v] - 1]; further != 0) above_[v] = further;
      v = above_[v] - 1;
    }
    return v;
  }

  Buffer<Vertex> above_;  // plus one
  std::vector<Vertex> joined_;
};

// A quick look, on one process. A class meets all higher ones at once: each of its vertices ties together its
// neighbors of one color.
template <class AnyList, class Narrow>
bool passes_by_class(const Shard& shard, AnyList lists, const Narrow* codes, Code most) {
  std::vector<Vertex> ends(std::size_t{most} + 2);
  for (Vertex v = shard.first; v < shard.last; ++v) ++ends[codes[v] + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  Buffer<Vertex> members(shard.owned());
  for (Vertex v = shard.first; v < shard.last; ++v) members[ends[codes[v]]++] = v;

  // Each thread has a word for every vertex, and together they should not outweigh the lists.
  const auto threads =
      static_cast<int>(std::min<Offset>(threads_for(shard.work()), shard.work() / (shard.size + 1) + 1));
  std::atomic<Code> next = 1;
  std::atomic<bool> passed = true;
  on_threads(threads, [&](int, int) {
    Trees trees(shard.size);
    std::vector<std::pair<Vertex, Vertex>> firsts(std::size_t{most} + 1, {kNoVertex, 0});  // who saw whom
    for (Code code = next++; code < most; code = next++) {
      walk(lists, members, ends[code - 1], ends[code], [&](Vertex v) {
        for (const auto u : lists[v]) {
          if (codes[u] <= code) continue;
          auto& [seer, first] = firsts[codes[u]];
          if (std::exchange(seer, v) != v) {
            first = static_cast<Vertex>(u);
          } else if (!trees.join(first, static_cast<Vertex>(u))) {
            passed = false;
          }
        }
      });
      trees.part_all();
    }
  });
  return passed;
}

struct ColoredEdge {
  std::uint64_t codes;  // both
  GlobalId low;
  GlobalId high;

  bool operator<(const ColoredEdge& other) const {
    return std::tie(codes, low, high) < std::tie(other.codes, other.low, other.high);
  }
};

using Ends = std::vector<std::pair<Vertex, Vertex>>;

// The cycle that the last of these edges closes, by a search from one of its ends.
Fault name_cycle(const Ends& edges, const std::vector<GlobalId>& ids) {
  std::vector<std::vector<Vertex>> lists(ids.size());
  for (const auto& [one, other] : std::span(edges).first(edges.size() - 1)) {
    lists[one].push_back(other);
    lists[other].push_back(one);
  }
  const auto [start, goal] = edges.back();
  std::vector<Vertex> toward(ids.size(), kNoVertex);
  std::vector<Vertex> queue{toward[goal] = goal};
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const Vertex u : lists[queue[i]]) {
      if (toward[u] == kNoVertex) toward[queue.emplace_back(u)] = queue[i];
    }
  }
  Fault fault{ids[start], ids[goal], 0};
  for (Vertex v = start;; v = toward[v]) {
    if (fault.length < fault.walk.size()) fault.walk[fault.length] = ids[v];
    ++fault.length;
    if (v == goal) return fault;
  }
}

void judge_forest(std::span<const ColoredEdge> edges, Verdict& verdict) {
  std::vector<GlobalId> ids;
  for (const ColoredEdge& edge : edges) ids.insert(ids.end(), {edge.low, edge.high});
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  const auto place = [&](GlobalId id) {
    return static_cast<Vertex>(std::lower_bound(ids.begin(), ids.end(), id) - ids.begin());
  };
  Trees trees(ids.size());
  Ends ends;
  std::uint64_t cycles = 0;
  for (const ColoredEdge& edge : edges) {
    ends.emplace_back(place(edge.low), place(edge.high));
    if (!trees.join(ends.back().first, ends.back().second) && cycles++ == 0)
      verdict.first_faults.push_back(name_cycle(ends, ids));
  }
  verdict.faults += cycles;
}

// Each two colors have a rank, which gets those of their edges that may be on a cycle.
Verdict judge_by_pair(Comm& comm, const Shard& shard, const Colors& colors) {
  std::vector<std::vector<ColoredEdge>> outgoing(comm.size());
  HiddenEdges(comm, shard, colors).for_each(shard.first, shard.last, [&](Vertex v, Vertex u) {
    const std::uint64_t pair = colors.visit([=](const auto* codes) {
      return std::uint64_t{std::min(codes[u], codes[v])} << 32 | std::max(codes[u], codes[v]);
    });
    const GlobalId one = shard.input_id(v);
    const GlobalId other = shard.input_id(u);
    outgoing[mix(pair) % comm.size()].push_back({pair, std::min(one, other), std::max(one, other)});
  });
  Buffer<ColoredEdge> edges = route(comm, outgoing).items;
  outgoing.clear();
  std::sort(edges.begin(), edges.end());
  Verdict verdict;
  for (ColoredEdge* begin = edges.begin(); begin != edges.end();) {
    ColoredEdge* const end =
        std::find_if(begin, edges.end(), [&](const ColoredEdge& edge) { return edge.codes != begin->codes; });
    judge_forest({std::exchange(begin, end), end}, verdict);
  }
  return of_all_ranks(comm, std::move(verdict));
}

}  // namespace

Verdict check_acyclic(Comm& comm, const Task& task, Colors& colors) {
  if (Verdict verdict = check_neighbors(comm, task, colors); verdict.faults > 0) return verdict;
  const Shard& shard = task.shard;
  const Code most = colors.most(0, shard.size);
  const auto screen = [&](auto lists, const auto* codes) {
    return passes_by_class(shard, lists, codes, most);
  };
  if (comm.alone() && most <= shard.size && visit_both(shard, std::as_const(colors), screen)) return {};
  return judge_by_pair(comm, shard, colors);
}

}  // namespace motley
