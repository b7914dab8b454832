// The paths that only large graphs take, and only on many threads.
#include <gtest/gtest.h>
#include <numeric>

#include "base/hash.hpp"
#include "support/calls.hpp"

namespace motley::test {
namespace {

bool says(const Colored& colored, std::string_view words) {
  return colored.report.plan.find(words) != std::string::npos;
}

// Points in a square, numbered row by row, and joined to some of those beside them.
Graph ragged_mesh(Vertex side) {
  Random random(1);
  Edges edges;
  for (Vertex v = side + 20; v < side * side; ++v) {
    if (random.below(4) > 0) edges.emplace_back(v, v - 1 - random.below(2));
    for (auto more = random.below(7); more > 0; --more)
      edges.emplace_back(v, v - side + 20 - random.below(40));
  }
  return from_edges(side * side, edges);
}

const Graph& scattered() {
  static const Graph graph = skewed(110'000, 300, 3);
  return graph;
}

const Graph& mesh() {
  static const Graph graph = ragged_mesh(400);
  return graph;
}

enum class Part { lower, upper, either };

Graph one_way(Graph graph, Part part) {
  for (Vertex v = 0; v < graph.size(); ++v) {
    std::erase_if(graph[v], [=](Vertex u) {
      return (u < v) == (part == Part::either ? (u + v) % 3 == 0 : part == Part::upper);
    });
    if (v % 2 == 0) graph[v].insert(std::ranges::lower_bound(graph[v], v), v);
  }
  return graph;
}

// Each vertex has a node for each color, which stands for it in the forest of that color and its own.
bool spans_forests(const Graph& graph, const std::vector<Color>& colors) {
  const std::size_t count = count_colors(colors);
  std::vector<std::size_t> above(graph.size() * count);
  std::iota(above.begin(), above.end(), 0);
  const auto root = [&](std::size_t node) {
    while (above[node] != node) node = above[node] = above[above[node]];
    return node;
  };
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const Vertex u : graph[v]) {
      if (u > v) break;
      const std::size_t one = root(v * count + colors[u]), other = root(u * count + colors[v]);
      if (one == other) return false;
      above[one] = other;
    }
  }
  return true;
}

TEST(ManyThreads, HubsAndGiantsGetTheColorsOfOneThread) {
  Graph graph = skewed(80'000, 300, 1);
  for (const Vertex giant : {70'001, 79'999}) {
    std::vector<Vertex> all;
    for (Vertex v = 0; v < graph.size(); ++v) {
      if (v == giant) continue;
      all.push_back(v);
      if (!std::ranges::binary_search(graph[v], giant))
        graph[v].insert(std::ranges::lower_bound(graph[v], giant), giant);
    }
    graph[giant] = all;
  }
  const std::vector<Color> expected = first_fit(graph);
  EXPECT_EQ(run_call(solo(), graph, 16).colors, expected);
  for (std::vector<Vertex>& list : graph) std::ranges::reverse(list);
  EXPECT_EQ(run_call<GlobalId>(solo(), graph, 9).colors, expected);
}

TEST(ManyThreads, OneWayListsAreMirrored) {
  const Graph dense = band(2400, 280, 0.9, 1);
  for (const Graph* graph : {&scattered(), &dense, &mesh()}) {
    const std::vector<Color> expected = first_fit(*graph);
    for (const Part part : {Part::lower, Part::upper, Part::either}) {
      const Colored colored = run_call(solo(), one_way(*graph, part), 8);
      EXPECT_TRUE(says(colored, "with their transpose")) << colored.report.plan;
      EXPECT_GT(colored.report.threads_used, 1) << colored.report.plan;
      EXPECT_TRUE(graph == &mesh() ? is_proper(*graph, colored.colors) : colored.colors == expected)
          << colored.report.plan;
      EXPECT_LE(colored.report.colors, count_colors(expected) + 1);
    }
  }
}

TEST(ManyThreads, AStrayIdInATriangleIsNamed) {
  for (const Part part : {Part::lower, Part::upper}) {
    Graph rows = one_way(scattered(), part);
    rows[77'777].push_back(3'000'000);
    EXPECT_THROW(run_call(solo(), rows, 8), Error);
  }
}

TEST(ManyThreads, ATriangleOfAStencilGetsItsFormula) {
  const Graph points = king_lattice(24, 22, 21);
  Graph graph(2 * points.size());
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const Vertex point : points[v / 2]) graph[v].insert(graph[v].end(), {2 * point, 2 * point + 1});
    graph[v].insert(std::ranges::lower_bound(graph[v], v), v ^ 1);
  }
  for (const Part part : {Part::lower, Part::upper}) {
    const Colored colored = run_call(solo(), one_way(graph, part), 4);
    EXPECT_TRUE(colored.report.plan.starts_with("stencil")) << colored.report.plan;
    EXPECT_TRUE(is_proper(graph, colored.colors));
    EXPECT_EQ(colored.report.colors, 16U);
  }
}

TEST(ManyThreads, TheReportIsRightAfterACheckThatFollowed) {
  std::uint64_t entries = 0;
  for (const std::vector<Vertex>& list : mesh()) entries += list.size();
  for (const int threads : {1, 7}) {
    const Colored colored = run_call(solo(), mesh(), threads);
    EXPECT_TRUE(colored.report.plan.starts_with("blocks")) << colored.report.plan;
    EXPECT_TRUE(is_proper(mesh(), colored.colors));
    EXPECT_EQ(colored.report.edges, entries / 2);
  }
}

TEST(ManyThreads, ARaggedMeshKeepsItsOrderInAWavefront) {
  const Colored colored = run_call(solo(), mesh(), 8, {{.deterministic = true}});
  EXPECT_TRUE(says(colored, "wavefront")) << colored.report.plan;
  EXPECT_EQ(colored.colors, first_fit(mesh()));
}

TEST(ManyThreads, ALatticeKeepsItsOrderByDegreeInAWavefront) {
  const Graph graph = cut_cubes(44, 44, 44);
  for (const Problem problem : {Problem::distance1, Problem::distance2}) {
    const Settings settings{{.problem = problem, .order = Order::lf}};
    const Colored colored = run_call(solo(), graph, 8, settings);
    EXPECT_TRUE(says(colored, "wavefront")) << colored.report.plan;
    EXPECT_EQ(colored.colors, run_call(solo(), graph, 1, settings).colors);
  }
}

TEST(ManyThreads, ALatticeIsColoredAcyclicallyAtOnce) {
  const Graph graph = grid(56, 56, 56);
  const Colored exact = run_call(solo(), graph, 8, {{.problem = Problem::acyclic, .deterministic = true}});
  const Colored colored = run_call(solo(), graph, 8, {{.problem = Problem::acyclic}});
  EXPECT_EQ(exact.report.threads_used, 1);
  EXPECT_TRUE(says(colored, "between neighbors")) << colored.report.plan;
  EXPECT_TRUE(is_proper(graph, colored.colors) && spans_forests(graph, colored.colors));
  EXPECT_LE(colored.report.colors, exact.report.colors + 1);
}

TEST(ManyThreads, ThreadsThatHelpWithAHubsAcyclicColorFindTheSameOne) {
  const Graph graph = random_graph(700, 90'000, 1);
  const Settings settings{{.problem = Problem::acyclic, .deterministic = true}};
  const std::vector<Color> colors = run_call(solo(), graph, 5, settings).colors;
  EXPECT_TRUE(is_proper(graph, colors) && spans_forests(graph, colors));
  EXPECT_EQ(colors, run_call(solo(), graph, 1, settings).colors);
}

TEST(ManyThreads, RecoloringAndBalancingGiveTheColorsOfOneThread) {
  const Settings settings{{.recolor = 1, .balance = true}};
  EXPECT_EQ(run_call(solo(), scattered(), 12, settings).colors,
            run_call(solo(), scattered(), 1, settings).colors);
}

}  // namespace
}  // namespace motley::test
