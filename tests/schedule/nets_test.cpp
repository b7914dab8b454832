#include <gtest/gtest.h>

#include "base/hash.hpp"
#include "support/nets.hpp"
#include "support/world.hpp"

namespace motley::test {
namespace {

// A random matrix whose first row has `dense` entries.
NetCase columns(Vertex rows, Vertex columns, std::size_t entries, Vertex dense) {
  Random random(entries);
  Graph nets(rows);
  for (std::size_t i = 0; i < entries + dense; ++i) {
    const Vertex row = i < dense ? 0 : random.below(rows);
    nets[row].push_back(i < dense ? even_cut(columns, dense, i) : random.below(columns));
  }
  return columns_of(nets, columns);
}

NetCase diagonals(Vertex size, const std::vector<int>& offsets) {
  Graph nets(size);
  for (Vertex row = 0; row < size; ++row) {
    for (const int offset : offsets) {
      if (row + offset < size) nets[row].push_back(row + offset);
    }
  }
  return columns_of(nets, size);
}

const std::vector<NetCase>& cases() {
  static const std::vector<NetCase> all{distance2({}),
                                        distance2(Graph(4)),
                                        distance2(cycle(7)),
                                        distance2(grid(9, 8, 30)),
                                        distance2(skewed(1200, 20, 1)),
                                        columns(300, 700, 2500, 0),
                                        columns(900, 400, 2000, 300),
                                        columns(1, 5, 0, 3)};
  return all;
}

TEST(Nets, OneWorkerIsSerialFirstFit) {
  for (const NetCase& each : cases())
    EXPECT_EQ(each.run(solo(), 1, {{}, Schedule::in_order}).colors, first_fit(each.rivals));
}

TEST(Nets, ProperOnManyThreads) {
  for (const NetCase& each : cases()) {
    for (const int threads : {2, 7}) {
      Settings settings;
      settings.chunk = 1;
      EXPECT_TRUE(is_proper(each.rivals, each.run(solo(), threads, settings).colors));
    }
  }
  const NetCase lattice = distance2(grid(12, 11, 400));
  for (const int threads : {2, 3, 4}) {
    const Colored colored = lattice.run(solo(), threads, {{}, Schedule::blocks});
    EXPECT_TRUE(is_proper(lattice.rivals, colored.colors));
    EXPECT_EQ(colored.report.threads_used, threads);
  }
}

// Its square would have 5 billion edges, and its colors need 32 bits.
TEST(Nets, AStarNeedsAColorForEachVertex) {
  const Report report =
      run_pipeline(solo(), complete_bipartite(1, 100000), 1, {{.problem = Problem::distance2}}).report;
  EXPECT_EQ(report.colors, 100001U);
  EXPECT_TRUE(report.optimal);
}

TEST(Nets, ThreadsTakeAWordOfALongNetEach) {
  Edges edges;
  const Graph sparse = random_graph(20'000, 50'000, 1);
  for (Vertex v = 0; v < sparse.size(); ++v) {
    for (const Vertex u : sparse[v]) edges.emplace_back(v, u);
    if (v % 20 == 0) edges.emplace_back(v, 7 + v % 40);
  }
  const NetCase hubs = distance2(from_edges(sparse.size(), edges));
  const Colored colored = hubs.run(solo(), 6, {{}, Schedule::in_order});
  EXPECT_EQ(colored.colors, first_fit(hubs.rivals));
  EXPECT_EQ(colored.report.threads_used, 6) << colored.report.plan;
}

TEST(NetsOnRanks, FullDiagonalsGetTheColorsOfOneWorker) {
  for (const Vertex size : {40, 18'000}) {
    for (const std::vector<int>& offsets :
         {std::vector{-1, 0, 1}, {-3, -2, -1, 0, 1, 2, 3}, {-9, -1, 0, 1, 9}}) {
      const NetCase matrix = diagonals(size, offsets);
      const std::vector<Color> alone = matrix.run(solo(), 1).colors;
      EXPECT_LE(count_colors(alone), count_colors(first_fit(matrix.rivals)));
      for (const char* method : {"metis", "metis-whole"})
        EXPECT_EQ(matrix.run(world(), 4, {}, method).colors, alone) << size << method;
    }
  }
}

TEST(NetsOnRanks, ProperInEveryOrder) {
  for (const NetCase& each : cases()) {
    for (const Order order :
         {Order::natural, Order::lf, Order::llf, Order::sl, Order::sll, Order::sdl, Order::id}) {
      const Colored colored =
          each.run(world(), 2, {{.order = order}}, order == Order::lf ? "block" : "metis");
      EXPECT_TRUE(is_proper(each.rivals, colored.colors));
      EXPECT_LE(colored.report.lower_bound, colored.report.colors);
    }
  }
}

TEST(NetsOnRanks, DeterministicIsTheSameAsOneWorker) {
  for (const NetCase& each : cases()) {
    for (const Order order : {Order::natural, Order::lf}) {
      const Settings settings{{.order = order,
                               .deterministic = true,
                               .recolor = order == Order::lf ? 1 : 0,
                               .balance = order == Order::lf}};
      const std::vector<Color> colors =
          each.run(world(), 2, settings, order == Order::lf ? "block" : "metis-whole").colors;
      EXPECT_TRUE(is_proper(each.rivals, colors));
      EXPECT_EQ(colors, each.run(solo(), 1, settings).colors);
    }
  }
}

}  // namespace
}  // namespace motley::test
