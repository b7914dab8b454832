#include <gtest/gtest.h>

#include "base/hash.hpp"
#include "problem/problem.hpp"
#include "support/definitions.hpp"
#include "support/pipeline.hpp"
#include "support/world.hpp"

namespace motley::test {
namespace {

constexpr std::array kOfHessians{Problem::star, Problem::acyclic};

// None has a dense vertex, which would go last. The last needs more colors than a word has bits.
std::vector<Graph> plain_graphs() {
  return {{}, Graph(3), cycle(5), grid(9, 8, 3), random_graph(300, 900, 1), band(500, 6, 0.6, 2), clique(70)};
}

// A sparse matrix with some long rows and columns.
Graph bipartite(const Sides& sides, std::size_t entries, std::uint64_t seed) {
  Random random(seed);
  Edges edges;
  for (std::size_t i = 0; i < entries; ++i) {
    edges.emplace_back(sides.colored_id(random.below(i % 4 == 0 ? 2 : sides.colored())),
                       sides.other_id(random.below(i % 4 == 1 ? 2 : sides.others())));
  }
  return from_edges(sides.total(), edges);
}

TEST(Paths, OneWorkerGivesFirstFit) {
  for (const Problem problem : kOfHessians) {
    for (const Graph& graph : plain_graphs())
      EXPECT_EQ(run_pipeline(solo(), graph, 1, {{.problem = problem}}).colors, first_fit(problem, graph));
  }
}

TEST(Paths, ThreadsKeepTheColoringValid) {
  for (const Problem problem : kOfHessians) {
    for (const Graph& graph : {grid(6, 6, 30), random_graph(700, 2000, 3), skewed(400, 8, 4)}) {
      const Color alone = run_pipeline(solo(), graph, 1, {{.problem = problem}}).report.colors;
      for (const int threads : {2, 5}) {
        Settings settings{{.problem = problem}};
        settings.chunk = 4;
        const Colored colored = run_pipeline(solo(), graph, threads, settings);
        EXPECT_TRUE(is_valid(problem, graph, colored.colors));
        EXPECT_LE(colored.report.colors, 1.3 * alone + 2);
      }
    }
  }
}

TEST(Paths, DenseVerticesCostAColorEachWhereverTheyAre) {
  for (const Vertex first : {0, 1995}) {
    Edges edges;
    for (Vertex v = 0; v < 2000; ++v) {
      if (v > 0) edges.emplace_back(v - 1, v);
      for (Vertex hub = first; hub < first + 5; ++hub) edges.emplace_back(v, hub);
    }
    const Graph graph = from_edges(2000, edges);
    EXPECT_EQ(run_pipeline(solo(), graph, 1, {{.problem = Problem::star}}).report.colors, 5U + 3);
    EXPECT_EQ(run_pipeline(solo(), graph, 1, {{.problem = Problem::acyclic}}).report.colors, 5U + 2);
  }
}

TEST(Paths, BoundsHoldAndTheSearchFindsTheFewest) {
  for (const Problem problem : kOfHessians) {
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
      const Graph graph = random_graph(10, 6 + 3 * seed, seed);
      Color fewest = 1;
      while (!can_color(problem, graph, fewest)) ++fewest;
      const Colored colored = run_pipeline(solo(), graph, 2, {{.problem = problem, .improve = 0.03}});
      EXPECT_TRUE(is_valid(problem, graph, colored.colors));
      EXPECT_LE(colored.report.lower_bound, fewest);
      EXPECT_LE(colored.report.colors, std::min(fewest + 1, count_colors(first_fit(problem, graph))));
    }
  }
}

TEST(PathsOnRanks, EveryWayGivesAValidColoring) {
  for (const Problem problem : kOfHessians) {
    for (const Graph& graph : {Graph(1), grid(6, 6, 20), random_graph(600, 1500, 5), skewed(300, 6, 6)}) {
      for (const Order order : {Order::natural, Order::sl}) {
        for (const Vertex chunk : {0, 8}) {
          Settings settings{{.problem = problem, .order = order}};
          settings.chunk = chunk;  // makes ranks speculate even on a small graph
          const Colored colored = run_pipeline(world(), graph, 2, settings, chunk == 0 ? "block" : "metis");
          EXPECT_TRUE(is_valid(problem, graph, colored.colors));
          EXPECT_EQ(colored.report.colors, count_colors(colored.colors));
        }
      }
    }
  }
}

TEST(PathsOnRanks, DeterministicRunsGiveFirstFitAndRecolorAlike) {
  for (const Problem problem : kOfHessians) {
    for (const Graph& graph : plain_graphs()) {
      Settings settings{{.problem = problem, .deterministic = true}};
      const std::vector<Color> expected = first_fit(problem, graph);
      EXPECT_EQ(run_pipeline(world(), graph, 2, settings, "metis").colors, expected);
      settings.recolor = 2;
      const Colored recolored = run_pipeline(world(), graph, 2, settings);
      EXPECT_EQ(recolored.colors, run_pipeline(solo(), graph, 1, settings).colors);
      EXPECT_LE(recolored.report.colors, count_colors(expected));
    }
  }
}

TEST(PathsOnRanks, ABicoloringNeedsNoMoreThanOneSide) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    const Sides sides(30 + 20 * seed, 90 - 15 * seed);
    const Graph graph = bipartite(sides, 60 * seed, seed);
    const Settings settings{{.problem = Problem::bicolor, .deterministic = true}};
    const Colored both = run_pipeline(world(), graph, 2, settings, "metis", sides);
    EXPECT_TRUE(is_valid(Problem::bicolor, graph, both.colors));
    EXPECT_EQ(both.colors, run_pipeline(solo(), graph, 1, settings, "block", sides).colors);
    EXPECT_LE(both.report.colors,
              run_pipeline(solo(), graph, 1, {{.problem = Problem::columns}}, "block", sides).report.colors);
    const Colored searched =
        run_pipeline(world(), graph, 1, {{.problem = Problem::bicolor, .improve = 0.05}}, "block", sides);
    EXPECT_TRUE(is_valid(Problem::bicolor, graph, searched.colors));
    EXPECT_LE(both.report.lower_bound, searched.report.colors);
  }
}

void expect_real(Problem problem, const Graph& graph, const std::vector<Color>& colors, const Fault& fault) {
  const auto joined = [&](GlobalId v, GlobalId u) {
    return std::binary_search(graph[v].begin(), graph[v].end(), u);
  };
  EXPECT_TRUE(joined(fault.first, fault.second));
  EXPECT_FALSE(fits(problem, graph, colors, fault.first));
  if (fault.length == 0 || fault.length > fault.walk.size()) return;
  for (std::size_t i = 1; i < fault.length; ++i) EXPECT_TRUE(joined(fault.walk[i - 1], fault.walk[i]));
  for (std::size_t i = 2; i < fault.length; ++i) EXPECT_EQ(colors[fault.walk[i - 2]], colors[fault.walk[i]]);
  EXPECT_TRUE(problem == Problem::star ? fault.length == 4
                                       : joined(fault.walk[0], fault.walk[fault.length - 1]));
}

// A valid coloring with one vertex changed is about as often valid as not.
TEST(PathsOnRanks, ChecksAgreeWithTheDefinitionsAndNameRealFaults) {
  for (const Problem problem : {Problem::star, Problem::acyclic, Problem::bicolor}) {
    const std::optional<Sides> sides =
        problem == Problem::bicolor ? std::optional(Sides(17, 13)) : std::nullopt;
    const Graph graph = sides ? bipartite(*sides, 70, 1) : random_graph(30, 70, 1);
    const Colored start = run_pipeline(solo(), graph, 1, {{.problem = problem}}, "block", sides);
    const Shard shard = make_shard(world(), rows_of(world(), graph));
    Random random(7);
    int invalid = 0;
    for (Vertex trial = 0; trial < 120; ++trial) {
      std::vector<Color> colors = start.colors;
      colors[trial % 30] = random.below(start.report.colors + 1);
      std::vector<Color> local(shard.size, kNoColor);
      for (Vertex v = shard.first; v < shard.last; ++v) local[v] = colors[shard.global_id(v)];
      Colors given = Colors::from_plain(local);
      const Verdict verdict = record_of(problem).check(world(), {shard, sides}, given);
      EXPECT_EQ(verdict.faults == 0, is_valid(problem, graph, colors));
      for (const Fault& fault : verdict.first_faults) expect_real(problem, graph, colors, fault);
      invalid += verdict.first_faults.empty() ? 0 : 1;
    }
    EXPECT_TRUE(invalid > 10 && invalid < 110) << invalid;
  }
}

}  // namespace
}  // namespace motley::test
