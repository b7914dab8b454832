#include <gtest/gtest.h>

#include "support/pipeline.hpp"
#include "support/world.hpp"

namespace motley::test {
namespace {

TEST(RoundsOnRanks, ProperAndNearFirstFit) {
  for (const Graph& graph :
       {Graph(), Graph(3), clique(2), cycle(7), clique(257), grid(60, 50), random_graph(400, 40000, 1),
        random_graph(6000, 30000, 2), band(2500, 40, 0.8, 3), skewed(5000, 260, 4)}) {
    const Color serial = count_colors(first_fit(graph));
    for (const auto& [method, order] :
         {std::pair{"block", Order::natural}, {"metis", Order::natural}, {"block", Order::lf}}) {
      const Colored colored = run_pipeline(world(), graph, 2, {{.order = order}}, method);
      EXPECT_TRUE(is_proper(graph, colored.colors));
      EXPECT_LE(colored.report.colors, 1.25 * serial + 3);
      EXPECT_LE(colored.report.rounds, 30U);
    }
  }
}

Graph rooks(Vertex side) {
  Graph graph(side * side);
  for (Vertex v = 0; v < side * side; ++v) {
    for (Vertex u = v % side; u < v; u += side) graph[v].push_back(u);
    for (Vertex u = v - v % side; u < v - v % side + side; ++u) {
      if (u != v) graph[v].push_back(u);
    }
    for (Vertex u = v + side; u < side * side; u += side) graph[v].push_back(u);
  }
  return graph;
}

// The ranks' blocks begin in the middle of planes and rows.
TEST(RoundsOnRanks, LatticesKeepTheirColorsOnAnyShards) {
  for (const char* method : {"block", "metis", "metis-whole"}) {
    for (const Graph& graph :
         {grid(2, 2, 2), grid(5, 5, 5), grid(30, 30, 3), grid(13, 11, 67), king_lattice(7, 9, 61)})
      EXPECT_LE(run_pipeline(world(), graph, 1, {}, method).report.colors, count_colors(first_fit(graph)))
          << method;
  }
  EXPECT_EQ(run_pipeline(world(), grid(31, 29, 101), 4, {}, "metis").report.colors, 2U);
}

TEST(RoundsOnRanks, SeamsCostAMeshOfTetrahedraNoColor) {
  const Graph graph = cut_cubes(14, 15, 300);
  for (const int threads : {1, 2}) {
    const Colored colored = run_pipeline(world(), graph, threads);
    EXPECT_TRUE(is_proper(graph, colored.colors));
    EXPECT_LE(colored.report.colors, count_colors(first_fit(graph))) << threads;
  }
}

// Every worker's rows would choose the same colors.
TEST(RoundsOnRanks, DenseRegularGraphsGetFirstFitItself) {
  for (const Graph& graph : {rooks(30), rooks(82), band(2200, 300, 0.9, 1)}) {
    const Colored colored = run_pipeline(world(), graph, 3, {}, "metis");
    EXPECT_EQ(colored.colors, first_fit(graph)) << colored.report.plan;
    EXPECT_LE(colored.report.rounds, 30U);
  }
}

// Ranks whose shards are alike and densely joined choose the same colors, round after round.
TEST(RoundsOnRanks, SpeculationEndsWhereMostVerticesLose) {
  Settings settings;
  settings.chunk = 64;
  const Graph graph = rooks(30);
  const Colored colored = run_pipeline(world(), graph, 1, settings);
  EXPECT_TRUE(is_proper(graph, colored.colors));
  EXPECT_LE(colored.report.rounds, 30U);
}

TEST(RoundsOnRanks, GeneratedGraphsKeepWithinATenthOfOneWorker) {
  const ThreadScope threads(2);
  Progress silent;
  for (const char* graph :
       {"gen:fem:14", "gen:rgg:14", "gen:band:3000", "gen:scrambled:14", "gen:rmat:13", "gen:random:13"}) {
    const Color serial =
        run(solo(), ColorJob{graph, {}, {}, {{.algorithm = Algorithm::greedy}}}, silent).report.colors;
    for (const bool deterministic : {false, true}) {
      const ColorJob job{graph, {}, {}, {{.deterministic = deterministic}}};
      EXPECT_LE(run(world(), job, silent).report.colors, 1.1 * serial + 1) << graph;
    }
  }
}

TEST(RoundsOnRanks, OnlyTheBoundaryIsSentAtAByteAVertex) {
  const Report report = run_pipeline(world(), grid(40, 40, 30), 1).report;
  EXPECT_GE(report.bytes_sent, report.edge_cut);
  EXPECT_LE(report.bytes_sent, 2 * report.edge_cut);
}

TEST(DeterministicOnRanks, SameAsOneWorker) {
  const Settings settings{{.deterministic = true}};
  for (const Graph& graph : {Graph(), cycle(5), grid(23, 21, 160), king_lattice(21, 19, 61),
                             band(14000, 50, 0.8, 1), skewed(20000, 260, 2)}) {
    const Colored alone = run_pipeline(solo(), graph, 1, settings);
    const Colored together = run_pipeline(world(), graph, 3, settings);
    EXPECT_TRUE(is_proper(graph, alone.colors));
    EXPECT_EQ(together.colors, alone.colors);
    EXPECT_EQ(together.report.checksum, alone.report.checksum);
    EXPECT_LE(together.report.rounds, 8U);
    const Colored moved = run_pipeline(world(), graph, 2, settings, "metis-whole");
    EXPECT_EQ(moved.colors, alone.colors) << moved.report.plan;
  }
}

}  // namespace
}  // namespace motley::test
