// Each level splits every group of ranks. A group goes by its first rank, which gets the graph of the cells
// in the group's part and calls METIS on it.
//
// In a graph without locality nearly every cell touches every other. So the edges between cells are weighed
// from a bounded sample, and only the heaviest are kept.
#include <cmath>

#include "base/hash.hpp"
#include "partition/cells.hpp"

namespace motley {
namespace {

// METIS balances well with this many cells for each part. On one level it gets more, as many as it partitions
// in a small part of the time that growing them takes.
constexpr std::uint64_t kCellsPerPart = 32;
constexpr std::uint64_t kFewestCells = 1024;
constexpr std::uint64_t kMostFineCells = 4096;
constexpr std::uint64_t kWorkPerCell = 4096;
constexpr std::uint64_t kLeastVerticesPerCell = 8;

// Cells of a 3D mesh have about 8 edges each, so a kept edge rests on some 16 samples.
constexpr std::uint64_t kSamplesPerCell = 128;
constexpr std::uint64_t kEdgesPerCell = 16;

// An edge between two cells of a group. One from a cell to itself holds the cell's work.
struct CellEdge {
  static constexpr int kCellBits = 22;

  std::uint64_t key;
  std::uint64_t weight;

  static std::uint64_t key_of(Part group, Cell one, Cell other) {
    return (std::uint64_t{group} << kCellBits | std::min(one, other)) << kCellBits | std::max(one, other);
  }
  Part group() const { return key >> 2 * kCellBits; }
  Cell low() const { return (key >> kCellBits) % (1U << kCellBits); }
  Cell high() const { return key % (1U << kCellBits); }
};

// Weights by key, in open addressing.
class Weights {
 public:
  std::uint64_t& operator[](std::uint64_t key) {
    CellEdge& slot = slots_[find(key)];
    if (slot.key == key) return slot.weight;
    if (4 * ++count_ > slots_.size()) {
      const std::vector<CellEdge> all = sorted();
      slots_.assign(4 * slots_.size(), {kFree, 0});
      for (const CellEdge& edge : all) slots_[find(edge.key)] = edge;
    }
    return (slots_[find(key)] = {key, 0}).weight;
  }
  std::uint64_t at(std::uint64_t key) const { return slots_[find(key)].weight; }

  std::vector<CellEdge> sorted() const {
    std::vector<CellEdge> all;
    std::copy_if(slots_.begin(), slots_.end(), std::back_inserter(all),
                 [](const CellEdge& e) { return e.key != kFree; });
    std::sort(all.begin(), all.end(), [](const CellEdge& a, const CellEdge& b) { return a.key < b.key; });
    return all;
  }

 private:
  static constexpr std::uint64_t kFree = ~std::uint64_t{0};

  std::size_t find(std::uint64_t key) const {
    std::size_t at = key * 0x9e3779b97f4a7c15 >> 32;
    for (; slots_[at &= slots_.size() - 1].key != key && slots_[at].key != kFree;) ++at;
    return at;
  }

  std::vector<CellEdge> slots_ = std::vector<CellEdge>(1024, {kFree, 0});
  std::size_t count_ = 0;
};

// The keys of about one in `stride` of the entries between cells. Steps of uneven length keep clear of a
// mesh's period.
std::vector<std::uint64_t> sample_edges(const Shard& shard, const Cells& cells, const Parts& groups,
                                        std::uint64_t stride) {
  constexpr Offset kRun = Offset{1} << 18;  // entries; fixed, so that threads do not change the sample
  constexpr std::size_t kBatch = 256;       // drawn before any is looked up, so that the cache misses overlap
  const auto sample_run = [&](Offset run, std::vector<std::uint64_t>& samples) {
    Random random(run);
    const Offset end = std::min((run + 1) * kRun, shard.entries());
    Vertex v = vertex_at(shard, run * kRun);
    std::vector<std::pair<Vertex, Vertex>> drawn;
    for (Offset e = run * kRun + random.below(stride); e < end; drawn.clear()) {
      for (; e < end && drawn.size() < kBatch; e += 1 + stride / 2 + random.below(stride - 1 + stride % 2)) {
        while (shard.offsets[v + 1] <= e) ++v;
        prefetch(&cells.of[drawn.emplace_back(v, shard.targets[e]).second]);
      }
      for (const auto& [from, to] : drawn) {
        if (cells.of[from] != cells.of[to] && (groups.empty() || groups[from] == groups[to]))
          samples.push_back(
              CellEdge::key_of(groups.empty() ? 0 : groups[from], cells.of[from], cells.of[to]));
      }
    }
  };
  return collect<std::uint64_t>(0, divide_up(shard.entries(), kRun), sample_run, 1);
}

// Also sets each cell's entry of `weights` to its vertex in the graph.
WeightedGraph graph_of(Weights& weights) {
  std::vector<CellEdge> edges;
  std::vector<std::uint64_t> work;
  for (const CellEdge& edge : weights.sorted()) {
    if (edge.low() != edge.high()) edges.push_back(edge);
    if (edge.low() != edge.high()) continue;
    weights[edge.key] = work.size();
    work.push_back(edge.weight);
  }
  for (std::uint64_t light = 1; edges.size() > kEdgesPerCell * work.size(); light += light / 4 + 1)
    std::erase_if(edges, [&](const CellEdge& edge) { return edge.weight <= light; });

  WeightedGraph graph{Buffer<Offset>::zeroed(work.size() + 1), Buffer<Vertex>(2 * edges.size()),
                      Buffer<std::uint64_t>(work.size()), Buffer<std::uint64_t>(2 * edges.size())};
  std::copy(work.begin(), work.end(), graph.vertex_weights.begin());
  const auto for_both_ways = [&](const auto& visit) {
    for (const CellEdge& edge : edges) {
      const auto vertex = [&](Cell cell) { return weights.at(CellEdge::key_of(edge.group(), cell, cell)); };
      visit(vertex(edge.low()), vertex(edge.high()), edge.weight);
      visit(vertex(edge.high()), vertex(edge.low()), edge.weight);
    }
  };
  for_both_ways([&](Vertex from, Vertex, std::uint64_t) { ++graph.offsets[from]; });
  std::partial_sum(graph.offsets.begin(), graph.offsets.end(), graph.offsets.begin());
  for_both_ways([&](Vertex from, Vertex to, std::uint64_t weight) {
    const Offset at = --graph.offsets[from];
    graph.targets[at] = to;
    graph.edge_weights[at] = weight;
  });
  return graph;
}

// The groups of the next level, for each local vertex. No `groups` is one of all ranks. If this rank leads
// one, `starts` has the first rank of each of its subgroups, and then its end.
Parts split_groups(Comm& comm, const Shard& shard, const Parts& groups, Cells cells,
                   std::span<const Part> starts, std::uint64_t seed) {
  const auto key_at = [&](Vertex v) {
    return CellEdge::key_of(groups.empty() ? 0 : groups[v], cells.of[v], cells.of[v]);
  };
  Weights work;
  for (Vertex v = shard.first; v < shard.last; ++v) work[key_at(v)] += work_of(shard.lists().degree(v));
  Weights edges;
  const std::uint64_t stride =
      comm.sum(estimate_crossing_entries(shard, cells.of)) / (kSamplesPerCell * cells.count) + 1;
  for (const std::uint64_t key : sample_edges(shard, cells, groups, stride)) ++edges[key];
  std::vector<std::vector<CellEdge>> outgoing(comm.size());
  for (const Weights* each : {&work, &edges}) {
    for (const CellEdge& edge : each->sorted()) outgoing[edge.group()].push_back(edge);
  }
  const Inbox<CellEdge> inbox = route(comm, outgoing);

  Weights all;
  for (const CellEdge& edge : inbox.items) all[edge.key] += edge.weight;
  std::vector<Part> shares(starts.size());
  std::adjacent_difference(starts.begin(), starts.end(), shares.begin());
  const Parts found =
      inbox.items.empty() ? Parts() : call_metis(graph_of(all), std::span(shares).subspan(1), seed);
  for (int r = 0; r < comm.size(); ++r) {
    outgoing[r].clear();
    for (const CellEdge& edge : inbox.from(r)) {
      if (edge.low() == edge.high()) outgoing[r].push_back({edge.key, starts[found[all.at(edge.key)]]});
    }
  }
  for (const CellEdge& answer : route(comm, outgoing).items) work[answer.key] = answer.weight;
  for_each_index(shard.first, shard.last, [&](Vertex v) { cells.of[v] = work.at(key_at(v)); });
  update_ghosts(comm, shard, cells.of.data());
  return std::move(cells.of);
}

}  // namespace

Parts partition_contracted(Comm& comm, const Shard& shard, std::uint64_t seed, Part most_ways) {
  const auto ranks = static_cast<Part>(comm.size());
  int levels = 1;
  for (std::uint64_t reached = most_ways; reached < ranks; reached *= most_ways) ++levels;
  const std::uint64_t fine = std::clamp(comm.sum(work_of(shard)) / kWorkPerCell, kFewestCells,
                                        levels == 1 ? kMostFineCells : kFewestCells);
  const auto rank = static_cast<Part>(comm.rank());
  Part first = 0;  // of this rank's group
  Part last = ranks;
  Parts groups;
  for (std::uint64_t count = 1, largest = ranks; levels > 0; --levels) {
    const auto ways =
        static_cast<Part>(std::ceil(std::pow(static_cast<double>(largest), 1.0 / levels) - 1e-9));
    std::vector<Part> starts(std::min(ways, last - first) + 1);
    for (std::size_t i = 0; i < starts.size(); ++i)
      starts[i] = first + even_cut(last - first, starts.size() - 1, i);
    const auto wanted = std::min<std::uint64_t>({std::max(fine, kCellsPerPart * ways * count), kMostCells,
                                                 shard.global_vertices() / kLeastVerticesPerCell + 1});
    groups =
        split_groups(comm, shard, groups, grow_cells(comm, shard, wanted, seed + count - 1), starts, seed);
    const auto next = std::upper_bound(starts.begin(), starts.end(), rank);
    first = next[-1];
    last = *next;
    count *= ways;
    largest = divide_up(largest, ways);
  }
  return groups;
}

}  // namespace motley
