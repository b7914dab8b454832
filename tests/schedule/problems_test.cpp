// Each schedule, forced, for the problems beyond distance 1.
#include <gtest/gtest.h>

#include "support/definitions.hpp"
#include "support/nets.hpp"
#include "support/world.hpp"

namespace motley::test {
namespace {

constexpr std::array kProblems{Problem::distance1, Problem::distance2, Problem::star, Problem::acyclic};

// A lattice without the points of one edge, so that it is no box.
Graph notched(const Graph& lattice, Vertex line) {
  Graph graph = lattice;
  const auto is_cut = [&](Vertex v) { return v % (line * line) == 0; };
  for (Vertex v = 0; v < graph.size(); ++v)
    std::erase_if(graph[v], [&](Vertex u) { return is_cut(v) || is_cut(u); });
  return graph;
}

TEST(SchedulesOnRanks, InOrderHasTheColorsOfOneWorker) {
  for (const Graph& graph :
       {notched(grid(24, 24, 15), 24), band(1500, 9, 0.6, 1), random_graph(2000, 6000, 1)}) {
    for (const Problem problem : kProblems) {
      const Settings settings{{.problem = problem}, Schedule::in_order};
      const Colored alone = run_pipeline(solo(), graph, 1, settings);
      for (const char* method : {"block", "metis-whole"}) {
        const Colored colored = run_pipeline(world(), graph, 4, settings, method);
        EXPECT_EQ(colored.colors, alone.colors) << colored.report.plan;
        EXPECT_TRUE(colored.report.plan.starts_with("in-order")) << colored.report.plan;
      }
    }
  }
}

TEST(Schedules, AWavefrontKeepsThreadsAtWorkOnALattice) {
  for (const Graph& graph : {notched(grid(48, 48, 14), 48), king_lattice(40, 40, 8), grid(1500, 30)}) {
    for (const Problem problem : {Problem::distance1, Problem::distance2, Problem::star}) {
      const Settings settings{{.problem = problem}, Schedule::in_order};
      const Colored colored = run_pipeline(solo(), graph, 16, settings);
      EXPECT_EQ(colored.colors, run_pipeline(solo(), graph, 1, settings).colors);
      EXPECT_TRUE(colored.report.plan.starts_with("in-order as a wavefront")) << colored.report.plan;
      EXPECT_GE(colored.report.threads_used, 3) << colored.report.plan;
    }
  }
}

// The pipeline's own check is the judge for large graphs; the definitions are too slow for them.
TEST(SchedulesOnRanks, SpeculationIsValidOnAnyWorkers) {
  for (const Graph& graph :
       {grid(6, 6, 5), band(200, 6, 0.6, 1), band(12000, 6, 0.6, 1), skewed(9000, 20, 1)}) {
    for (const Problem problem : kProblems) {
      for (const Schedule schedule : {Schedule::blocks, Schedule::chunks}) {
        const Colored colored = run_pipeline(world(), graph, 5, {{.problem = problem}, schedule});
        EXPECT_TRUE(colored.report.plan.starts_with(name_of(schedule))) << colored.report.plan;
        EXPECT_TRUE(
            is_proper(problem == Problem::distance2 && graph.size() < 1000 ? distance2(graph).rivals : graph,
                      colored.colors));
        if (problem >= Problem::star && graph.size() < 1000) {
          EXPECT_TRUE(is_valid(problem, graph, colored.colors));
        }
      }
    }
  }
}

TEST(SchedulesOnRanks, ScatteredColumnsCostAtMostATenth) {
  const Graph rows = random_graph(8000, 64000, 1);
  const NetCase matrix = columns_of(rows, rows.size());
  const Colored colored = matrix.run(world(), 4, {{}, Schedule::chunks});
  EXPECT_TRUE(is_proper(matrix.rivals, colored.colors));
  EXPECT_LE(colored.report.colors, 1.1 * count_colors(first_fit(matrix.rivals)) + 1);
}

TEST(SchedulesOnRanks, TheReportSaysWhenRanksTookTurns) {
  const std::string plan = run_pipeline(world(), cycle(1000), 1).report.plan;
  EXPECT_EQ(plan.starts_with("in-order with ranks taking turns"), !world().alone()) << plan;
}

// Too large to be gathered, so each rank gets a run of the order.
TEST(SchedulesOnRanks, ALargeLatticesStarsAreThoseOfOneWorker) {
  const Graph graph = king_lattice(36, 36, 34);
  const Settings settings{{.problem = Problem::star}};
  EXPECT_EQ(run_pipeline(world(), graph, 3, settings).colors,
            run_pipeline(solo(), graph, 1, settings).colors);
}

}  // namespace
}  // namespace motley::test
