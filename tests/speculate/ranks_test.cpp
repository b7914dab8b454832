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

// The ranks' blocks begin in the middle of planes and rows.
TEST(RoundsOnRanks, LatticesKeepTheirColors) {
  EXPECT_EQ(run_pipeline(world(), grid(13, 11, 67), 1).report.colors, 2U);
  EXPECT_EQ(run_pipeline(world(), king_lattice(7, 9, 61), 1).report.colors, 8U);
}

// On a rook's graph every rank's rows would choose the same colors.
TEST(RoundsOnRanks, RanksTakeTurnsWhereSpeculationIsFutile) {
  constexpr Vertex kSide = 30;
  Edges edges;
  for (Vertex v = 0; v < kSide * kSide; ++v) {
    for (Vertex i = 0; i < kSide; ++i)
      edges.insert(edges.end(), {{v, v / kSide * kSide + i}, {v, i * kSide + v % kSide}});
  }
  const Graph rooks = from_edges(kSide * kSide, edges);
  EXPECT_EQ(run_pipeline(world(), rooks, 1).colors, first_fit(rooks));
}

TEST(RoundsOnRanks, OnlyTheBoundaryIsSentAtAByteAVertex) {
  const Report report = run_pipeline(world(), grid(40, 40, 30), 1).report;
  EXPECT_GE(report.bytes_sent, 2 * report.edge_cut);
  EXPECT_LE(report.bytes_sent, 3 * report.edge_cut);
}

TEST(DeterministicOnRanks, SameAsOneWorker) {
  const Settings settings{{.deterministic = true}};
  for (const Graph& graph :
       {Graph(), cycle(5), grid(23, 21, 160), band(14000, 50, 0.8, 1), skewed(20000, 260, 2)}) {
    const Colored alone = run_pipeline(solo(), graph, 1, settings);
    const Colored together = run_pipeline(world(), graph, 3, settings, "metis");
    EXPECT_TRUE(is_proper(graph, alone.colors));
    EXPECT_EQ(together.colors, alone.colors);
    EXPECT_EQ(together.report.checksum, alone.report.checksum);
    EXPECT_LE(together.report.rounds, 8U);
  }
}

}  // namespace
}  // namespace motley::test
