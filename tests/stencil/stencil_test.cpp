#include <gtest/gtest.h>

#include "api/arrays.hpp"
#include "support/calls.hpp"
#include "support/nets.hpp"
#include "support/world.hpp"

namespace motley::test {
namespace {

struct Shape {
  std::array<int, 3> sides;
  bool full;  // diagonal steps too
  int unknowns = 1;
  bool wraps = false;
};

// With the diagonal.
Graph matrix_of(const Shape& shape) {
  const auto [nx, ny, nz] = shape.sides;
  Edges edges;
  for (int point = 0; point < nx * ny * nz; ++point) {
    for (int step = 0; step < 27; ++step) {
      const int dx = step % 3 - 1, dy = step / 3 % 3 - 1, dz = step / 9 - 1;
      const int x = point % nx + dx, y = point / nx % ny + dy, z = point / nx / ny + dz;
      const bool inside = x >= 0 && x < nx && y >= 0 && y < ny && z >= 0 && z < nz;
      if ((!inside && !shape.wraps) || (!shape.full && dx * dx + dy * dy + dz * dz > 1)) continue;
      const int other = ((z + nz) % nz * ny + (y + ny) % ny) * nx + (x + nx) % nx;
      for (int i = 0; i < shape.unknowns * shape.unknowns; ++i)
        edges.emplace_back(point * shape.unknowns + i / shape.unknowns,
                           other * shape.unknowns + i % shape.unknowns);
    }
  }
  return with_diagonal(from_edges(nx * ny * nz * shape.unknowns, edges));
}

Graph without_diagonal(Graph rows) {
  for (Vertex v = 0; v < rows.size(); ++v) std::erase(rows[v], v);
  return rows;
}

Settings forced(Problem problem) { return {{.problem = problem}, Schedule::stencil}; }

TEST(StencilOnRanks, ColumnsGetTheOptimumWithNoMessages) {
  for (const auto& [shape, colors] : std::vector<std::pair<Shape, Color>>{{{{200, 1, 1}, false}, 3},
                                                                          {{{17, 12, 1}, false}, 5},
                                                                          {{{3, 40, 1}, false}, 5},
                                                                          {{{16, 11, 1}, true}, 9},
                                                                          {{{8, 8, 8}, false}, 7},
                                                                          {{{9, 4, 13}, false}, 7},
                                                                          {{{7, 8, 7}, true}, 27},
                                                                          {{{10, 9, 1}, false, 4}, 20},
                                                                          {{{5, 6, 5}, true, 2}, 54}}) {
    const Graph rows = matrix_of(shape);
    const NetCase columns = columns_of(rows, rows.size());
    for (const Colored& colored : {columns.run(world(), 2), columns.run(world(), 1, {}, "metis-whole"),
                                   run_call(world(), shuffled_lists(rows), 3, {{.problem = Problem::rows}}),
                                   run_call(world(), without_diagonal(rows), 1,
                                            {{.problem = Problem::distance2, .deterministic = true}})}) {
      EXPECT_TRUE(is_proper(columns.rivals, colored.colors));
      EXPECT_EQ(colored.report.colors, colors);
      EXPECT_TRUE(colored.report.optimal);
      EXPECT_EQ(colored.report.plan, "stencil, natural order, nets");
      EXPECT_EQ(colored.report.rounds, 0U);
    }
  }
}

// An offset of two along a line is one of one in a box whose lines have two points.
TEST(Stencil, AWiderOneIsNotTakenForAnotherBox) {
  const Graph rows = with_diagonal(distance2(grid(20, 24)).rivals);
  const Colored colored = run_call(solo(), rows, 1, {{.problem = Problem::columns}});
  EXPECT_EQ(colored.report.colors, 13U) << colored.report.plan;
}

TEST(Stencil, AForcedOneServesThoughOneListIsUnsorted) {
  Graph rows = grid(40, 50);
  std::ranges::reverse(rows[1234]);
  EXPECT_EQ(run_call(solo(), rows, 2, forced(Problem::distance2)).report.colors, 5U);
}

TEST(Stencil, AnySidesGetAValidColoringAndWideOnesTheOptimum) {
  Random random(1);
  for (int trial = 0; trial < 150; ++trial) {
    Shape shape{{}, trial % 2 == 0, trial % 5 == 0 ? 2 : 1};
    for (int& side : shape.sides) side = 1 + static_cast<int>(random.below(7));
    const Graph rows = matrix_of(shape);
    const Colored colored = run_call(solo(), rows, 1, {{.problem = Problem::columns}});
    ASSERT_TRUE(is_proper(join_members(rows.size(), rows), colored.colors)) << trial;
    const bool wide = std::ranges::none_of(shape.sides, [](int side) { return side == 2; });
    EXPECT_TRUE(!wide || colored.report.optimal)
        << fmt::format("{} {}", fmt::join(shape.sides, "x"), colored.report.plan);
  }
}

TEST(StencilOnRanks, NeighborsGetAsFewColorsAsACliqueHas) {
  for (const auto& [shape, colors] : std::vector<std::pair<Shape, Color>>{{{{17, 12, 1}, false}, 2},
                                                                          {{{8, 9, 6}, false}, 2},
                                                                          {{{7, 8, 7}, true}, 8},
                                                                          {{{6, 5, 7}, true, 3}, 24}}) {
    const Graph rows = matrix_of(shape);
    const Colored colored = run_call(world(), rows, 2, forced(Problem::distance1));
    EXPECT_TRUE(is_proper(without_diagonal(rows), colored.colors));
    EXPECT_EQ(colored.report.colors, colors);
  }
}

TEST(StencilOnRanks, OtherListsGetFirstFitAndRefuseTheSchedule) {
  for (const Graph& rows :
       {matrix_of({{8, 9, 10}, false, 1, true}), with_diagonal(random_graph(300, 900, 1))}) {
    const Colored colored = run_call(world(), rows, 2, {{.problem = Problem::columns}});
    EXPECT_EQ(colored.colors, first_fit(join_members(rows.size(), rows)));
    EXPECT_TRUE(colored.report.plan.starts_with("in-order") && !colored.report.plan.ends_with("showed"))
        << colored.report.plan;
    expect_refusal([&] { run_call(world(), rows, 2, forced(Problem::columns)); }, "not those of a stencil");
  }
}

TEST(Stencil, ProvesSymmetryOnlyIfEveryListIsItsOwn) {
  Random random(1);
  for (const Shape& shape :
       {Shape{{40, 1, 1}, false}, {{9, 5, 4}, false}, {{3, 6, 5}, true}, {{8, 7, 1}, true, 3}}) {
    const auto shard_of = [](const Graph& rows) { return make_shard(solo(), rows_of(solo(), rows)); };
    const Graph graph = without_diagonal(matrix_of(shape));
    const std::optional<Stencil> stencil = recognize_stencil(solo(), {shard_of(graph)}, Pairs::closed_net);
    if (!stencil) FAIL() << "not recognized";
    EXPECT_TRUE(stencil_proves_symmetry(shard_of(graph), *stencil));
    for (Vertex v = 0; v < graph.size(); ++v) {
      Graph rows = graph;
      const auto entry = rows[v].begin() + static_cast<std::ptrdiff_t>(random.below(rows[v].size()));
      v % 2 == 0 ? void(rows[v].erase(entry)) : void(*entry = (*entry + 4) % graph.size());
      EXPECT_FALSE(stencil_proves_symmetry(shard_of(rows), *stencil)) << v;
    }
  }
}

// The sample does not have that row. Its extra entry has the color of another.
TEST(StencilOnRanks, OneOddRowIsFoundByTheCheck) {
  Graph rows = matrix_of({{40, 50, 1}, false});
  rows[1234].push_back(1234 + 45);
  const Graph rivals = join_members(rows.size(), rows);
  for (const int recolor : {0, 1}) {
    const Colored colored = run_call(
        world(), rows, 2, {{.problem = Problem::columns, .recolor = recolor, .balance = recolor > 0}});
    EXPECT_TRUE(is_proper(rivals, colored.colors));
    EXPECT_NE(colored.report.plan.find("colored again"), std::string::npos) << colored.report.plan;
  }
  expect_refusal([&] { run_call(world(), rows, 2, forced(Problem::columns)); }, "do not follow the stencil");
}

}  // namespace
}  // namespace motley::test
