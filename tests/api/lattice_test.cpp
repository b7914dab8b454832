// The default call guesses most of a lattice's colors. A trusted call has the same blocks and reads every
// list, which makes it the reference.
#include <array>

#include "api/arrays.hpp"
#include "support/pipeline.hpp"

namespace motley::test {
namespace {

bool says(const Result& result, std::string_view words) {
  return result.plan().find(words) != std::string::npos;
}

// Each point has `unknowns`, all joined to those of the points up to `radius` away along an axis.
Graph stencil(std::array<int, 3> sides, int radius, int unknowns, bool wraps) {
  Edges edges;
  const int points = sides[0] * sides[1] * sides[2];
  const auto join = [&](int point, int other) {
    for (int i = 0; i < unknowns * unknowns; ++i)
      edges.emplace_back(point * unknowns + i / unknowns, other * unknowns + i % unknowns);
  };
  for (int point = 0; point < points; ++point) {
    for (int axis = 0, stride = 1; axis < 3; stride *= sides[axis++]) {
      const int place = point / stride % sides[axis];
      for (int to = place; to <= place + radius && (wraps || to < sides[axis]); ++to)
        join(point, point + (to % sides[axis] - place) * stride);
    }
  }
  return from_edges(points * unknowns, edges);
}

Edges edges_of(const Graph& graph) {
  Edges edges;
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const Vertex u : graph[v]) edges.emplace_back(v, u);
  }
  return edges;
}

// Edges that close odd cycles, and so disturb the colors after them.
Graph with_braces(const Graph& graph, std::initializer_list<Vertex> places) {
  Edges edges = edges_of(graph);
  for (const Vertex v : places) edges.emplace_back(v, v + 2);
  return from_edges(graph.size(), edges);
}

TEST(Lattice, TilingGivesTheColorsOfReadingEveryList) {
  const std::vector<Graph> graphs{grid(20, 21, 90),
                                  grid(301, 150),
                                  king_lattice(17, 18, 60),
                                  stencil({10, 11, 60}, 1, 3, false),
                                  stencil({15, 15, 120}, 2, 1, false),
                                  stencil({18, 18, 100}, 1, 1, true),
                                  stencil({17, 17, 101}, 1, 1, true),
                                  with_braces(grid(20, 20, 120), {5210, 9011, 30303, 40410})};
  for (const Graph& graph : graphs) {
    SCOPED_TRACE(&graph - graphs.data());
    for (const int threads : {2, 3}) {
      const Result read = color_rows(graph, {.threads = threads, .trusted = true});
      EXPECT_FALSE(says(read, "tiled"));
      for (const Result& tiled :
           {color_rows(graph, {.threads = threads}),
            color_rows<std::int64_t>(shuffled_lists(graph), {.threads = threads, .index_base = 1})}) {
        EXPECT_TRUE(says(tiled, "tiled") && !says(tiled, "again")) << tiled.plan();
        EXPECT_EQ(colors_of(tiled), colors_of(read));
      }
    }
  }
}

TEST(Lattice, OneThreadAndDeterministicCallsDoNotGuess) {
  const Graph graph = grid(20, 21, 90);
  EXPECT_FALSE(says(color_rows(graph, {.threads = 1}), "tiled"));
  EXPECT_FALSE(says(color_rows(graph, {.threads = 2, .deterministic = true}), "tiled"));
}

TEST(Lattice, AWrongGuessIsColoredAgain) {
  for (const Vertex place : {8213, 30213}) {
    const Graph graph = with_crossed_edges(grid(20, 20, 90), place);
    for (const Graph& rows : {graph, shuffled_lists(with_diagonal(graph))}) {
      const Result result = color_rows(rows, {.threads = 2});
      EXPECT_TRUE(says(result, "colored again") && !says(result, "tiled")) << result.plan();
      EXPECT_TRUE(result.report().valid);
      EXPECT_TRUE(is_proper(graph, colors_of(result)));
    }
  }
}

// That comes before the check, on lists that may hold anything.
TEST(Lattice, SeamsAreShavedInUntidyLists) {
  const Graph graph = cut_cubes(14, 15, 300);
  Graph rows = with_diagonal(graph);
  for (std::vector<Vertex>& list : rows) list.push_back(list.front());
  rows = shuffled_lists(rows);
  const Result result = color_rows(rows, {.threads = 3, .index_base = 1});
  EXPECT_TRUE(is_proper(graph, colors_of(result)));
  EXPECT_LE(result.report().colors, 9U);
  for (Vertex v = 0; v < rows.size(); v += 97) rows[v].back() = 1U << 30;
  expect_refusal([&] { color_rows(rows, {.threads = 3}); }, "has the target");
}

TEST(Lattice, ABadIdInAnUnreadListIsRefused) {
  for (const Vertex bad : {36000U, 1U << 30}) {
    Graph rows = grid(20, 20, 90);
    rows[8213][1] = bad;
    expect_refusal([&] { color_rows(rows, {.threads = 2}); }, fmt::format("row 8213 has the target {}", bad));
  }
}

}  // namespace
}  // namespace motley::test
