// Recoloring and balancing, which both work class by class.
#include <gtest/gtest.h>

#include "base/hash.hpp"
#include "base/parallel.hpp"
#include "improve/bound/bound.hpp"
#include "improve/classes/classes.hpp"
#include "improve/fixtures.hpp"
#include "problem/problem.hpp"
#include "shard/shard.hpp"
#include "support/world.hpp"

namespace motley::test {
namespace {

std::vector<Graph> samples() {
  return {from_edges(0, {}), from_edges(3, {}),          cycle(7),
          clique(260),       random_graph(300, 9000, 1), random_graph(6000, 24'000, 2)};
}

std::vector<Vertex> class_sizes(const Plain& colors) {
  std::vector<Vertex> sizes(count_colors(colors));
  for (const Color color : colors) ++sizes[color];
  return sizes;
}

Vertex largest_class(const Plain& colors) {
  const std::vector<Vertex> sizes = class_sizes(colors);
  return *std::max_element(sizes.begin(), sizes.end());
}

std::vector<Vertex> by_falling_color(const Plain& colors) {
  std::vector<Vertex> order(colors.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](Vertex a, Vertex b) { return colors[a] > colors[b]; });
  return order;
}

void improve(Comm& comm, const Task& task, Problem problem, const Settings& settings, Colors& colors) {
  for (int pass = 0; pass < settings.recolor; ++pass)
    recolor(comm, task, record_of(problem).rivals.kernel, colors, 1, pass);
  if (settings.balance) balance(comm, task, record_of(problem).rivals.list, colors, 1);
}

Plain improved(Comm& comm, int threads, const Graph& graph, const Settings& settings) {
  const ThreadScope scope(threads);
  const Shard shard = shard_of(comm, graph);
  Colors colors = spread(shard, first_fit(graph));
  improve(comm, Task{shard}, Problem::distance1, settings, colors);
  return gathered(comm, shard, colors);
}

Settings with(int passes, bool even) {
  Settings settings;
  settings.recolor = passes;
  settings.balance = even;
  return settings;
}

TEST(RecolorOnRanks, FirstPassIsFirstFitOverTheClassesInReverse) {
  for (const Graph& graph : samples()) {
    EXPECT_EQ(improved(world(), 2, graph, with(1, false)),
              first_fit(graph, by_falling_color(first_fit(graph))));
  }
}

TEST(RecolorOnRanks, NeverAddsAColorAndSavesSome) {
  const Graph graph = band(400, 60, 0.7, 3);
  const Shard shard = shard_of(world(), graph);
  Plain before = first_fit(graph);
  Colors colors = spread(shard, before);
  for (int pass = 0; pass < 12; ++pass) {
    const Color count = recolor(world(), Task{shard}, make_list_kernel, colors, 1, pass);
    const Plain after = gathered(world(), shard, colors);
    EXPECT_TRUE(is_proper(graph, after));
    EXPECT_EQ(count, count_colors(after));
    EXPECT_LE(count, count_colors(std::exchange(before, after)));
  }
  EXPECT_LT(count_colors(before), count_colors(first_fit(graph)));
}

TEST(RecolorOnRanks, RanksMayHoldCodesOfDifferentWidths) {
  const Graph graph = random_graph(100, 600, 4);
  const Shard shard = shard_of(world(), graph);
  Colors colors = spread(shard, first_fit(graph));
  colors.make_room(world().rank() == 0 ? 100'000 : 1);
  recolor(world(), Task{shard}, make_list_kernel, colors, 1, 0);
  EXPECT_EQ(gathered(world(), shard, colors), improved(solo(), 1, graph, with(1, false)));
}

TEST(BalanceOnRanks, GivesTheSameColorsOnAnyRanksAndThreads) {
  for (const Graph& graph : samples()) {
    const Settings settings = with(graph.size() == 260 ? 0 : 5, true);
    const Plain colors = improved(world(), 3, graph, settings);
    EXPECT_TRUE(is_proper(graph, colors));
    EXPECT_EQ(colors, improved(solo(), 1, graph, settings));
  }
}

TEST(BalanceOnRanks, EvensOutTheClassesToWithinOneVertex) {
  for (const Graph& graph : {random_graph(3000, 9000, 5), band(1000, 20, 0.3, 6), cycle(101)}) {
    const Plain colors = improved(world(), 2, graph, with(0, true));
    EXPECT_TRUE(is_proper(graph, colors));
    EXPECT_EQ(count_colors(colors), count_colors(first_fit(graph)));
    const std::vector<Vertex> sizes = class_sizes(colors);
    EXPECT_LE(largest_class(colors), *std::min_element(sizes.begin(), sizes.end()) + 1);
  }
}

TEST(Balance, EvensOutThousandsOfClasses) {
  const Shard shard = shard_of(solo(), from_edges(50'001, {}));
  Plain start(shard.size);
  std::iota(start.begin(), start.begin() + 10'000, 0);
  Colors colors = spread(shard, start);
  balance(solo(), Task{shard}, record_of(Problem::distance1).rivals.list, colors, 1);
  const std::vector<Vertex> sizes = class_sizes(gathered(solo(), shard, colors));
  EXPECT_EQ(std::count(sizes.begin(), sizes.end(), 5), 9999);
  EXPECT_EQ(std::count(sizes.begin(), sizes.end(), 6), 1);
}

TEST(BalanceOnRanks, LeavesAloneWhatCannotMove) {
  const Graph star = complete_bipartite(1, 40);
  EXPECT_EQ(improved(world(), 1, star, with(0, true)), first_fit(star));
}

// The graph of the rivals of the vertices that get a color, numbered as they come.
Graph rivals_of(const Graph& graph, const std::optional<Sides>& sides) {
  const auto index = [&](Vertex v) { return static_cast<Vertex>(sides ? sides->colored_before(v) : v); };
  Edges edges;
  for (Vertex v = 0; v < graph.size(); ++v) {
    if (sides && !sides->is_colored(v)) continue;
    for (const Vertex u : graph[v]) {
      if (!sides) edges.emplace_back(v, u);
      for (const Vertex w : graph[u]) edges.emplace_back(index(v), index(w));
    }
  }
  return from_edges(index(static_cast<Vertex>(graph.size())), edges);
}

void expect_same_as_on_rivals(const Graph& graph, const std::optional<Sides>& sides) {
  const ThreadScope threads(2);
  Shard shard = shard_of(world(), graph);
  add_second_layer(world(), shard, sides);
  const Task task{shard, sides};
  const Problem problem = sides ? Problem::columns : Problem::distance2;
  const Graph rivals = rivals_of(graph, sides);
  const Plain dense = first_fit(rivals);
  Plain start(graph.size(), kNoColor);
  for (Vertex i = 0; i < dense.size(); ++i) start[sides ? sides->colored_id(i) : i] = dense[i];
  const auto outcome = [&](const Settings& settings) {
    Colors colors = spread(shard, start);
    improve(world(), task, problem, settings, colors);
    Plain all = gathered(world(), shard, colors);
    std::erase(all, kNoColor);
    return all;
  };
  EXPECT_EQ(outcome(with(3, false)), improved(solo(), 1, rivals, with(3, false)));
  const Plain even = outcome(with(0, true));
  EXPECT_TRUE(is_proper(rivals, even));
  EXPECT_EQ(count_colors(even), count_colors(dense));
  EXPECT_LT(largest_class(even), largest_class(dense));

  Bound bound = record_of(problem).bound(world(), task, spread(shard, start), count_colors(dense));
  EXPECT_EQ(bound.colors, max_degree(graph) + (sides ? 0 : 1));
  EXPECT_EQ(bound.clique.size(), bound.colors);
  for (GlobalId& id : bound.clique) id = sides ? sides->colored_before(id) : id;
  EXPECT_TRUE(is_clique(rivals, bound.clique));
}

TEST(NetsOnRanks, Distance2IsDistance1OfTheSquare) {
  expect_same_as_on_rivals(random_graph(300, 700, 8), {});
}

TEST(NetsOnRanks, ColumnsWithADenseRow) {
  const Sides sides(300, 120);
  Random random(9);
  Edges entries;
  for (int i = 0; i < 600; ++i) {
    entries.emplace_back(sides.colored_id(random.below(300)), sides.other_id(random.below(120)));
  }
  for (int column = 0; column < 300; column += 2)
    entries.emplace_back(sides.colored_id(column), sides.other_id(50));
  expect_same_as_on_rivals(from_edges(420, entries), sides);
}

}  // namespace
}  // namespace motley::test
