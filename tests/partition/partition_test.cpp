#include "partition/partition.hpp"

#include <gtest/gtest.h>

#include <set>

#include "base/hash.hpp"
#include "graph/make_shard.hpp"
#include "partition/migrate.hpp"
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

// Checks all that graph/shard.hpp promises against the whole graph.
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

}  // namespace
}  // namespace motley
