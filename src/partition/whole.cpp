#include "partition/metis.hpp"

#include "partition/metis.hpp"
#include "shard/halo.hpp"

namespace motley {
namespace {

WeightedGraph gather_graph(Comm& comm, const Shard& shard) {
  Buffer<std::uint64_t> degrees(shard.owned());
  for_each_index(0, shard.owned(), [&](Vertex i) { degrees[i] = shard.degree(shard.first + i); });
  Buffer<Vertex> targets(shard.entries());
  for_each_index(0, targets.size(), [&](Offset e) { targets[e] = shard.global_id(shard.targets[e]); });
  WeightedGraph graph{gather_items<Offset>(comm, degrees).items, gather_items<Vertex>(comm, targets).items};

  const std::size_t vertices = graph.offsets.size();
  graph.vertex_weights = Buffer<std::uint64_t>(vertices);
  for (std::size_t v = 0; v < vertices; ++v) graph.vertex_weights[v] = work_of(graph.offsets[v]);
  graph.offsets.resize(vertices + 1);
  graph.offsets[vertices] = 0;
  exclusive_scan(graph.offsets);
  return graph;
}

}  // namespace

Parts partition_whole(Comm& comm, const Shard& shard, std::uint64_t seed) {
  const std::uint64_t entries = comm.sum(shard.entries());
  const std::uint64_t limit = std::min(metis_limit(), kMostShardVertices);
  if (shard.global_vertices() > limit || entries > metis_limit()) {
    throw bad_input(
        "METIS's index type holds {} at most, and the graph has {} vertices and {} adjacency entries; "
        "use --partition metis, which contracts it first",
        metis_limit(), shard.global_vertices(), entries);
  }
  WeightedGraph graph = gather_graph(comm, shard);
  Parts all;
  std::vector<std::span<const Part>> outgoing(comm.size());
  if (comm.rank() == 0) {
    all = call_metis(std::move(graph), std::vector<Part>(comm.size(), 1), seed);
    for (int r = 0; r < comm.size(); ++r)
      outgoing[r] = {all.data() + shard.ranges.first(r), shard.ranges.count(r)};
  }
  return with_ghosts(comm, shard, route(comm, outgoing).items);
}

}  // namespace motley
