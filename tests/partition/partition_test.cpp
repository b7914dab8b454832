#include "partition/partition.hpp"

#include <gtest/gtest.h>

#include <map>
#include <set>

#include "base/hash.hpp"
#include "partition/contract.hpp"
#include "partition/migrate.hpp"
#include "partition/smooth.hpp"
#include "shard/shard.hpp"
#include "support/graphs.hpp"
#include "support/world.hpp"

namespace motley {
namespace {

using test::Graph;

std::vector<Graph> awkward_graphs() {
  return {Graph(),
          Graph(1),
          Graph(40),
          test::clique(2),
          test::clique(9),
          test::clique(70),
          test::cycle(3000),
          test::grid(20, 20, 3),
          test::complete_bipartite(1, 200),
          test::from_edges(5000, {{0, 4999}, {1, 2500}, {7, 8}}),
          test::random_graph(300, 100, 1),
          test::random_graph(300, 3000, 2)};
}

// Checks all that shard/shard.hpp promises against the whole graph.
void expect_shard_of(const Graph& graph, const Shard& shard) {
  Comm& comm = test::world();
  std::vector<GlobalId> owned_ids;
  std::vector<Vertex> boundary;
  std::set<Vertex> ghosts;
  std::vector<std::set<Vertex>> shared(comm.size());
  std::uint64_t cut = 0;
  std::size_t wrong_lists = 0;
  for (Vertex v = shard.first; v < shard.last; ++v) {
    owned_ids.push_back(shard.input_id(v));
    const std::span<const Vertex> list = shard.neighbors(v);
    std::vector<Vertex> named;
    for (const Vertex u : list) {
      named.push_back(shard.input_id(u));
      if (shard.owns(u)) continue;
      ++cut;
      ghosts.insert(u);
      shared[shard.ranges.owner(shard.global_id(u))].insert(v);
      if (boundary.empty() || boundary.back() != v) boundary.push_back(v);
    }
    std::sort(named.begin(), named.end());
    if (named != graph[shard.input_id(v)] || !std::is_sorted(list.begin(), list.end())) ++wrong_lists;
  }
  EXPECT_EQ(wrong_lists, 0U);
  EXPECT_EQ(shard.boundary, boundary);
  EXPECT_EQ(shard.cut_entries, cut);
  EXPECT_EQ(shard.size, shard.owned() + ghosts.size());
  EXPECT_EQ(shard.owned(), shard.ranges.count(comm.rank()));
  EXPECT_TRUE(std::is_sorted(owned_ids.begin(), owned_ids.end()));
  for (const Vertex ghost : ghosts) EXPECT_EQ(shard.degree(ghost), 0U);
  for (const Link& link : shard.links) {
    EXPECT_EQ(link.shared, std::vector(shared[link.rank].begin(), shared[link.rank].end()));
  }

  std::vector<GlobalId> global_ids(shard.size);
  for (Vertex v = shard.first; v < shard.last; ++v) global_ids[v] = shard.global_id(v);
  update_ghosts(comm, shard, global_ids.data());
  EXPECT_TRUE(std::is_sorted(global_ids.begin(), global_ids.end()));
  for (const Vertex ghost : ghosts) EXPECT_EQ(global_ids[ghost], shard.global_id(ghost));

  const Buffer<Color> returned =
      to_input_order(comm, shard, std::vector<Color>(owned_ids.begin(), owned_ids.end()));
  std::vector<Color> input_range(shard.input_ranges.count(comm.rank()));
  std::iota(input_range.begin(), input_range.end(), shard.input_ranges.first(comm.rank()));
  EXPECT_EQ(std::vector(returned.begin(), returned.end()), input_range);
}

Shard blocks_of(const Graph& graph) { return make_shard(test::world(), test::rows_of(test::world(), graph)); }

Partitioned partitioned(const Graph& graph, const PartitionOptions& options = {}) {
  Progress progress;
  return partition(test::world(), test::rows_of(test::world(), graph), options, progress);
}

TEST(ShardOnRanks, MatchesTheGraph) {
  for (const Graph& graph : awkward_graphs()) expect_shard_of(graph, blocks_of(graph));
}

TEST(ShardOnRanks, TakesIdsPast32Bits) {
  // The ranks stand for some of a larger job, whose other ranks hold 2^40 vertices.
  Comm& comm = test::world();
  constexpr GlobalId kFar = GlobalId{1} << 40;
  Rows rows{Ranges::even(2 * comm.size(), comm.size()), Buffer<Offset>(3)};
  for (GlobalId& start : rows.ranges.starts) start += kFar;
  const GlobalId base = rows.ranges.first(comm.rank());
  const GlobalId end = rows.ranges.total();
  rows.ranges.starts.push_back(end + kFar);
  const std::vector<GlobalId> targets{base + 1, end + 5, end + kFar - 1, base, end + kFar - 1};
  std::copy(targets.begin(), targets.end(), rows.targets.emplace<1>(targets.size()).begin());
  std::copy_n(std::array{0, 3, 5}.begin(), 3, rows.offsets.begin());

  const Shard shard = make_shard(comm, std::move(rows));
  EXPECT_EQ(std::vector(shard.targets.begin(), shard.targets.end()), (std::vector<Vertex>{1, 2, 3, 0, 3}));
  for (std::size_t e = 0; e < targets.size(); ++e) EXPECT_EQ(shard.global_id(shard.targets[e]), targets[e]);
  ASSERT_EQ(shard.links.size(), 1U);
  EXPECT_EQ(shard.links[0].rank, comm.size());
}

TEST(MigrateOnRanks, FollowsAnyPartsInBothIdWidths) {
  Comm& comm = test::world();
  for (const Graph& graph : awkward_graphs()) {
    for (const bool wide : {false, true}) {
      // The wide case also leaves the last rank empty.
      const auto part_of = [&](GlobalId id) { return mix(id) % std::max(comm.size() - (wide ? 1 : 0), 1); };
      Shard blocks = blocks_of(graph);
      Parts parts(blocks.size);
      for (Vertex v = 0; v < blocks.size; ++v) parts[v] = part_of(blocks.global_id(v));
      const Shard shard = migrate(comm, std::move(blocks), std::move(parts), wide);
      expect_shard_of(graph, shard);
      for (Vertex v = shard.first; v < shard.last; ++v) EXPECT_EQ(part_of(shard.input_id(v)), comm.rank());
    }
  }
}

TEST(PartitionOnRanks, EveryMethodCopesWithAwkwardGraphs) {
  for (const Graph& graph : awkward_graphs()) {
    for (const char* method : {"metis", "metis-whole", "block"}) {
      expect_shard_of(graph, partitioned(graph, {method}).shard);
    }
  }
}

Graph shuffled(const Graph& graph) {
  std::vector<Vertex> id(graph.size());
  std::iota(id.begin(), id.end(), 0);
  std::sort(id.begin(), id.end(), [](Vertex a, Vertex b) { return mix(a) < mix(b); });
  test::Edges edges;
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const Vertex u : graph[v]) edges.emplace_back(id[u], id[v]);
  }
  return test::from_edges(graph.size(), edges);
}

template <class T>
std::vector<T> of_all_vertices(const Shard& shard, const Buffer<T>& values) {
  const Buffer<T> all = gather_all_items<T>(test::world(), {values.data() + shard.first, shard.owned()});
  for (Vertex v = 0; v < shard.size; ++v) EXPECT_EQ(values[v], all[shard.global_id(v)]) << "a stale ghost";
  return {all.begin(), all.end()};
}

// The path of large graphs, checked against plain counts of the cut and the work.
std::uint64_t contracted_cut(const Graph& graph, double most_imbalance) {
  Comm& comm = test::world();
  const Shard blocks = blocks_of(graph);
  Assignment assignment(comm, blocks, partition_contracted(comm, blocks, 1), 1);
  assignment.rebalance();
  smooth(comm, blocks, assignment, graph.size() * graph.size());
  assignment.rebalance();
  const std::vector<Part> parts = of_all_vertices(blocks, assignment.parts());
  std::vector<std::uint64_t> work(comm.size());
  std::uint64_t cut = 0;
  for (Vertex v = 0; v < graph.size(); ++v) {
    work.at(parts[v]) += work_of(graph[v].size());
    for (const Vertex u : graph[v]) cut += u < v && parts[u] != parts[v] ? 1 : 0;
  }
  EXPECT_EQ(assignment.heaviest(), *std::max_element(work.begin(), work.end()));
  EXPECT_LE(assignment.heaviest() * comm.size(), most_imbalance * std::reduce(work.begin(), work.end()));
  EXPECT_EQ(edge_cut(comm, blocks, assignment.parts()), cut);
  return cut;
}

TEST(ContractOnRanks, CutsAShuffledMeshAboutAsWellAsMetis) {
  const Graph graph = shuffled(test::grid(100, 100));
  const std::uint64_t whole = test::world().sum(partitioned(graph, {"metis-whole"}).shard.cut_entries) / 2;
  EXPECT_LE(contracted_cut(graph, 1.051), 3 * whole / 2);
}

TEST(ContractOnRanks, BalancesHubsScrapsAndTangles) {
  Graph scraps = test::grid(40, 40);
  scraps.resize(9000);
  test::Edges wheel;
  for (Vertex v = 1; v < 3000; ++v) wheel.insert(wheel.end(), {{0, v}, {v, v % 2999 + 1}});
  for (const Graph& graph : {scraps, test::from_edges(3000, wheel), test::random_graph(4000, 1500, 1),
                             test::random_graph(2000, 20000, 2), test::complete_bipartite(20, 500)}) {
    contracted_cut(graph, 1.1);
  }
}

TEST(ContractOnRanks, WeighsTheCellsAndTheirEdges) {
  Comm& comm = test::world();
  const Graph graph = shuffled(test::grid(30, 30));
  const Shard blocks = blocks_of(graph);
  const Cells cells = grow_cells(comm, blocks, 50, 1);
  const std::vector<Cell> cell_of = of_all_vertices(blocks, cells.of);
  const WeightedGraph contracted = contract(comm, blocks, cells);
  if (comm.rank() > 0) return;
  std::vector<std::uint64_t> work(cells.count);
  std::map<std::pair<Cell, Cell>, std::uint64_t> expected;
  for (Vertex v = 0; v < graph.size(); ++v) {
    work.at(cell_of[v]) += work_of(graph[v].size());
    for (const Vertex u : graph[v]) {
      if (cell_of[u] != cell_of[v]) expected[{cell_of[v], cell_of[u]}] += 2;  // one for each direction
    }
  }
  decltype(expected) found;
  for (Cell cell = 0; cell < cells.count; ++cell) {
    for (Offset e = contracted.offsets[cell]; e < contracted.offsets[cell + 1]; ++e) {
      found[{cell, contracted.targets[e]}] += contracted.edge_weights[e];
    }
  }
  EXPECT_EQ(found, expected);
  EXPECT_EQ(std::vector(contracted.vertex_weights.begin(), contracted.vertex_weights.end()), work);
}

TEST(RebalanceOnRanks, SpreadsOneOverfullPart) {
  Comm& comm = test::world();
  const Shard blocks = blocks_of(test::grid(100, 100));
  Assignment assignment(comm, blocks, Parts::zeroed(blocks.size), 1);
  EXPECT_EQ(assignment.rebalance(), !comm.alone());
  EXPECT_TRUE(assignment.balanced());
}

TEST(PartitionOnRanks, KeepsWhicheverCutsFewerEdges) {
  const Graph strip = test::grid(10, 300);
  EXPECT_EQ(partitioned(strip).method, "block");
  const Partitioned kept = partitioned(shuffled(strip));
  EXPECT_EQ(kept.method, test::world().alone() ? "block" : "metis");
  EXPECT_LE(test::world().sum(kept.shard.cut_entries) / 2, 20U * (test::world().size() - 1));
}

}  // namespace
}  // namespace motley
