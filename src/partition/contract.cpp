// In a graph without locality nearly every cell touches every other. So the edges between cells are
// weighed from a bounded sample, and only the heaviest are kept.
#include "partition/cells.hpp"

#include "base/hash.hpp"

namespace motley {
namespace {

// METIS takes some milliseconds on this many cells, and balances well with this many for each part.
constexpr std::uint64_t kLeastCells = 4096;
constexpr std::uint64_t kCellsPerPart = 32;
constexpr std::uint64_t kLeastVerticesPerCell = 8;

// Cells of a 3D mesh have about 8 edges each, so a kept edge rests on some 16 samples.
constexpr std::uint64_t kSamplesPerCell = 128;
constexpr std::uint64_t kEdgesPerCell = 16;

struct CellEdge {
  std::uint64_t ends;  // the lower cell in the high half
  std::uint64_t weight;

  Cell low() const { return ends >> 32; }
  Cell high() const { return static_cast<Cell>(ends); }
};

// The ends of about one in `stride` of the entries between cells. Steps of uneven length keep clear
// of a mesh's period.
std::vector<std::uint64_t> sample_edges(const Shard& shard, const Cells& cells, std::uint64_t stride) {
  constexpr Offset kRun = Offset{1} << 18;  // entries; fixed, so that threads do not change the sample
  const auto sample_run = [&](Offset run, std::vector<std::uint64_t>& samples) {
    Random random(run);
    const Offset end = std::min((run + 1) * kRun, shard.entries());
    Vertex v = vertex_at(shard, run * kRun);
    for (Offset e = run * kRun + random.below(stride); e < end;
         e += 1 + stride / 2 + random.below(stride - 1 + stride % 2)) {
      while (shard.offsets[v + 1] <= e) ++v;
      const auto [low, high] = std::minmax(cells.of[v], cells.of[shard.targets[e]]);
      if (low != high) samples.push_back(std::uint64_t{low} << 32 | high);
    }
  };
  return collect<std::uint64_t>(0, divide_up(shard.entries(), kRun), sample_run, 1);
}

void add_weight(std::vector<CellEdge>& sorted, CellEdge edge) {
  if (sorted.empty() || sorted.back().ends != edge.ends) sorted.push_back({edge.ends, 0});
  sorted.back().weight += edge.weight;
}

// Each edge ends up once, with its whole weight, on the rank that its lower cell picks.
std::vector<CellEdge> merge_samples(Comm& comm, std::vector<std::uint64_t> samples, Cell cells) {
  std::sort(samples.begin(), samples.end());
  std::vector<std::vector<CellEdge>> outgoing(comm.size());
  for (const std::uint64_t ends : samples)
    add_weight(outgoing[(ends >> 32) * comm.size() / cells], {ends, 1});
  Buffer<CellEdge> arrived = route(comm, outgoing).items;
  std::sort(arrived.begin(), arrived.end(),
            [](const CellEdge& a, const CellEdge& b) { return a.ends < b.ends; });
  std::vector<CellEdge> edges;
  for (const CellEdge& edge : arrived) add_weight(edges, edge);
  return edges;
}

Buffer<std::uint64_t> weigh_cells(Comm& comm, const Shard& shard, const Cells& cells) {
  auto weights = Buffer<std::uint64_t>::zeroed(cells.count);
  for (Vertex v = shard.first; v < shard.last; ++v) weights[cells.of[v]] += work_of(shard.degree(v));
  comm.reduce(weights, Reduction::sum);
  return weights;
}

WeightedGraph graph_of(std::span<const CellEdge> edges, Buffer<std::uint64_t> weights) {
  WeightedGraph graph{Buffer<Offset>::zeroed(weights.size() + 1), Buffer<Vertex>(2 * edges.size()),
                      std::move(weights), Buffer<std::uint64_t>(2 * edges.size())};
  for (const CellEdge& edge : edges) {
    ++graph.offsets[edge.low()];
    ++graph.offsets[edge.high()];
  }
  std::partial_sum(graph.offsets.begin(), graph.offsets.end(), graph.offsets.begin());
  for (const CellEdge& edge : edges) {
    for (const auto& [from, to] : {std::pair(edge.low(), edge.high()), std::pair(edge.high(), edge.low())}) {
      const Offset at = --graph.offsets[from];
      graph.targets[at] = to;
      graph.edge_weights[at] = edge.weight;
    }
  }
  return graph;
}

}  // namespace

WeightedGraph contract(Comm& comm, const Shard& shard, const Cells& cells) {
  const std::uint64_t stride =
      comm.sum(estimate_crossing_entries(shard, cells.of)) / (kSamplesPerCell * cells.count) + 1;
  std::vector<CellEdge> edges = merge_samples(comm, sample_edges(shard, cells, stride), cells.count);
  for (std::uint64_t light = 1; comm.sum(edges.size()) > kEdgesPerCell * cells.count;
       light += light / 4 + 1) {
    std::erase_if(edges, [&](const CellEdge& edge) { return edge.weight <= light; });
  }
  Buffer<std::uint64_t> weights = weigh_cells(comm, shard, cells);
  const Buffer<CellEdge> all = gather_items<CellEdge>(comm, edges).items;
  return comm.rank() == 0 ? graph_of(all, std::move(weights)) : WeightedGraph{};
}

Parts partition_contracted(Comm& comm, const Shard& shard, std::uint64_t seed) {
  const auto wanted = std::min<std::uint64_t>({std::max(kLeastCells, kCellsPerPart * comm.size()), kMostCells,
                                               shard.global_vertices() / kLeastVerticesPerCell + 1});
  Cells cells = grow_cells(comm, shard, wanted, seed);
  WeightedGraph graph = contract(comm, shard, cells);
  Parts of_cell = comm.rank() == 0 ? call_metis(std::move(graph), comm.size(), seed) : Parts();
  broadcast_items(comm, of_cell);
  Parts parts = std::move(cells.of);
  for_each_index(0, shard.size, [&](Vertex v) { parts[v] = of_cell[parts[v]]; });
  return parts;
}

}  // namespace motley
