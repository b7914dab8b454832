// Bounds and searches, against brute force and graphs with a known chromatic number.
#include "improve/search/search.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "base/parallel.hpp"
#include "improve/bound/small_clique.hpp"
#include "improve/core/gathered_core.hpp"
#include "improve/fixtures.hpp"
#include "improve/search/strategy.hpp"
#include "support/world.hpp"

namespace motley::test {
namespace {

constexpr double kAmple = 100;  // seconds, for searches that must end by themselves
constexpr Offset kAnyCore = 1 << 30;

bool colorable(const Graph& graph, Color most, Plain& colors, Color used = 0) {
  const std::size_t v = colors.size();
  if (v == graph.size()) return true;
  for (Color color = 0; color < std::min(most, used + 1); ++color) {
    const auto clash = [&](Vertex u) { return u < v && colors[u] == color; };
    if (std::any_of(graph[v].begin(), graph[v].end(), clash)) continue;
    colors.push_back(color);
    if (colorable(graph, most, colors, std::max(used, color + 1))) return true;
    colors.pop_back();
  }
  return false;
}

Color chromatic_number(const Graph& graph) {
  Color count = 0;
  for (Plain colors; !colorable(graph, count, colors);) ++count;
  return count;
}

std::size_t clique_number(const Graph& graph, const std::vector<Vertex>& candidates) {
  std::size_t best = 0;
  for (auto v = candidates.begin(); v != candidates.end(); ++v) {
    std::vector<Vertex> rest;
    std::set_intersection(v + 1, candidates.end(), graph[*v].begin(), graph[*v].end(),
                          std::back_inserter(rest));
    best = std::max(best, 1 + clique_number(graph, rest));
  }
  return best;
}

Graph small_graph(std::uint64_t seed) {
  Random random(seed);
  const auto vertices = static_cast<Vertex>(1 + random.below(15));
  return random_graph(vertices, random.below(vertices * vertices), seed);
}

// One color more than the graph needs, and no new triangle.
Graph mycielski(const Graph& graph) {
  const auto n = static_cast<Vertex>(graph.size());
  Edges edges;
  for (Vertex v = 0; v < n; ++v) {
    edges.emplace_back(n + v, 2 * n);
    for (const Vertex u : graph[v]) edges.insert(edges.end(), {{v, u}, {n + v, u}});
  }
  return from_edges(2 * n + 1, edges);
}

// Needs exactly `colors` colors: they are hidden in it, and so is a clique. The `fringe` vertices have few
// neighbors.
Graph planted(Vertex vertices, Color colors, std::size_t tries, Vertex fringe = 0) {
  Random random(vertices);
  const auto hidden = [&](Vertex v) { return v < colors ? v : mix(v) % colors; };
  const auto any = [&](Vertex below) { return static_cast<Vertex>(random.below(below)); };
  Edges edges;
  for (Vertex v = 0; v < colors * colors; ++v) edges.emplace_back(v / colors, v % colors);
  for (std::size_t i = 0; i < tries; ++i) edges.emplace_back(any(vertices), any(vertices));
  for (Vertex v = vertices; v < vertices + fringe; ++v) edges.insert(edges.end(), {{v, any(v)}, {v, any(v)}});
  std::erase_if(edges, [&](const auto& edge) { return hidden(edge.first) == hidden(edge.second); });
  return from_edges(vertices + fringe, edges);
}

struct Found {
  Plain colors;
  Bound bound;
};

Found searched(Comm& comm, const Graph& graph, std::optional<Offset> fit = {},
               const std::atomic<bool>* stop = nullptr, Progress&& progress = {}) {
  const ThreadScope threads(2);
  const Shard shard = shard_of(comm, graph);
  Colors colors = spread(shard, first_fit(graph));
  Found found{{}, search(comm, {shard}, {{kAmple, stop}, 1, {}, fit}, colors, progress)};
  found.colors = gathered(comm, shard, colors);
  EXPECT_TRUE(is_proper(graph, found.colors));
  EXPECT_TRUE(is_clique(graph, found.bound.clique));
  return found;
}

Bound cheaply(Comm& comm, const Graph& graph) {
  const Shard shard = shard_of(comm, graph);
  const Plain colors = first_fit(graph);
  return clique_bound(comm, Task{shard}, spread(shard, colors), count_colors(colors));
}

TEST(Bound, NeverExceedsTheChromaticNumberAndTheSearchMeetsIt) {
  EXPECT_TRUE(rc::check([](std::uint64_t seed) {
    for (const Graph& graph : {small_graph(seed), small_graph(~seed), small_graph(mix(seed))}) {
      const Color needed = chromatic_number(graph);
      const Bound cheap = cheaply(solo(), graph);
      RC_ASSERT(cheap.colors <= needed);
      RC_ASSERT(is_clique(graph, cheap.clique));
      const Found found = searched(solo(), graph);
      RC_ASSERT(found.bound.colors == needed);
      RC_ASSERT(count_colors(found.colors) == needed);
    }
  }));
}

TEST(BoundOnRanks, NeverExceedsTheChromaticNumber) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Graph graph = small_graph(seed);
    const Bound bound = cheaply(world(), graph);
    EXPECT_LE(bound.colors, chromatic_number(graph)) << seed;
    EXPECT_GE(bound.colors, max_degree(graph) == 0 ? 1 : 2) << seed;
    EXPECT_TRUE(is_clique(graph, bound.clique)) << seed;
  }
}

TEST(BoundOnRanks, FindsNoOddCycleWhereThereIsNone) {
  // A crown is bipartite, yet first fit needs a color for each pair.
  Edges crown;
  for (Vertex i = 0; i < 64; ++i) {
    if (i / 8 != i % 8) crown.emplace_back(i / 8 * 2, i % 8 * 2 + 1);
  }
  ASSERT_EQ(count_colors(first_fit(from_edges(16, crown))), 8);
  EXPECT_EQ(cheaply(world(), from_edges(16, crown)).colors, 2);
  EXPECT_EQ(cheaply(world(), from_edges(0, {})).colors, 0);
}

TEST(BoundOnRanks, DoesNotDependOnWhereASmallGraphIsCut) {
  EXPECT_EQ(cheaply(world(), cycle(101)).colors, 3);
  EXPECT_EQ(cheaply(world(), cycle(101)).clique.size(), 2);
  EXPECT_EQ(cheaply(world(), clique(150)).clique.size(), 150);
}

TEST(SmallClique, FindsTheLargest) {
  for (const Vertex size : {1, 63, 64, 65, 130}) {
    const Graph graph = random_graph(size, size * size / 5, size);
    const Shard shard = shard_of(solo(), graph);
    std::vector<Vertex> all(size);
    std::iota(all.begin(), all.end(), 0);
    const auto never = [](std::size_t) { return false; };
    const std::vector<Vertex> found = SmallClique().find(shard, all, 0, never);
    EXPECT_TRUE(is_clique(graph, found));
    EXPECT_EQ(found.size(), clique_number(graph, all));
    EXPECT_TRUE(SmallClique().find(shard, all, found.size(), never).empty());
  }
}

TEST(Core, DropsLowDegreesAndDominatedVerticesAndPutsThemBack) {
  const Deadline deadline(kAmple, nullptr);
  const Graph graph = planted(60, 5, 900, 500);
  const Shard shard = shard_of(solo(), graph);
  const Core core(shard, 5, deadline);
  EXPECT_LE(core.graph().size, 60);
  const Codes inner = core.restrict(codes_of(searched(solo(), graph).colors));
  EXPECT_TRUE(is_proper(graph, plain_of(core.extend(inner))));
  EXPECT_EQ(highest(core.extend(inner)), 5);
  const Shard twins = shard_of(solo(), complete_bipartite(20, 20));
  EXPECT_EQ(Core(twins, 2, deadline).graph().size, 0);
}

Color play_alone(Board& board, std::unique_ptr<Strategy> (*make)()) {
  Random random(1);
  const std::function<void()> poll = [] {};
  const std::unique_ptr<Strategy> strategy = make();
  for (Color last = 0; const auto round = board.round();) {
    Turn turn(board, *round, random, 0.01, poll);
    if (std::exchange(last, round->colors) != round->colors) strategy->begin(turn);
    strategy->play(turn);
  }
  return board.count();
}

TEST(Strategy, EachFindsAHiddenColoringAlone) {
  const Graph graph = planted(120, 6, 4000);
  ASSERT_GT(count_colors(first_fit(graph)), 7);
  const Shard shard = shard_of(solo(), graph);
  for (const auto make :
       {make_greedy, make_eviction, make_exact, make_memetic, make_partial, make_extraction}) {
    const Deadline deadline(kAmple, nullptr);
    Board board(shard, codes_of(first_fit(graph)), 6, deadline);
    EXPECT_EQ(play_alone(board, make), 6);
    EXPECT_TRUE(is_proper(graph, plain_of(board.best())));
  }
}

TEST(Strategy, RaisesTheBoundStepByStep) {
  const Graph graph = mycielski(mycielski(cycle(5)));
  const Shard shard = shard_of(solo(), graph);
  const Deadline deadline(kAmple, nullptr);
  Board board(shard, codes_of(first_fit(graph)), 0, deadline);
  board.prove(2);
  EXPECT_EQ(play_alone(board, make_exact_from_below), 5);
  EXPECT_EQ(board.bound(), 5);
}

TEST(SearchOnRanks, ProvesMoreThanAnyCliqueShows) {
  const Found found = searched(world(), mycielski(mycielski(cycle(5))));
  EXPECT_EQ(count_colors(found.colors), 5);
  EXPECT_EQ(found.bound.colors, 5);
  EXPECT_EQ(found.bound.clique.size(), 2);
}

TEST(SearchOnRanks, ReachesTheOptimumWhetherAllOrOnlyTheCoreFits) {
  const Graph graph = planted(100, 7, 3000, 4000);
  ASSERT_GT(count_colors(first_fit(graph)), 7);
  for (const Offset fit : {kAnyCore, Offset{6000}}) {
    const Found found = searched(world(), graph, fit);
    EXPECT_EQ(count_colors(found.colors), 7);
    EXPECT_EQ(found.bound.colors, 7);
  }
}

TEST(SearchOnRanks, PutsPeeledLayersBackWithinTheirColors) {
  const Graph graph = planted(40, 4, 400, 3000);
  const Shard shard = shard_of(world(), graph);
  const Deadline deadline(kAmple, nullptr);
  EXPECT_FALSE(GatheredCore::gather(world(), {shard}, {}, 4, 10, deadline));
  const auto core = GatheredCore::gather(world(), {shard}, {}, 4, 2000, deadline);
  if (!core) FAIL() << "the core should fit";
  EXPECT_EQ(core->reserved(), 4);
  const Codes codes = core->restrict(spread(shard, searched(world(), graph).colors));
  const Plain colors = gathered(world(), shard, core->extend(codes));
  EXPECT_TRUE(is_proper(graph, colors));
  EXPECT_EQ(count_colors(colors), 4);
}

// Raises the flag once the count has fallen.
class StopOnGain : public Progress {
 public:
  StopOnGain(std::atomic<bool>& flag, Color start) : flag_(flag), start_(start) {}
  void note(std::string_view text) override { flag_ = flag_ || std::stoul(std::string(text)) < start_; }

 private:
  std::atomic<bool>& flag_;
  Color start_;
};

TEST(SearchOnRanks, OneRankStopsAllWithTheBestSoFar) {
  const Graph graph = random_graph(300, 20'000, 7);
  const Color start = count_colors(first_fit(graph));
  for (const Offset fit : {kAnyCore, Offset{0}}) {
    std::atomic<bool> stop = false;
    const Stopwatch watch;
    const Found found = searched(world(), graph, fit, world().rank() == world().size() - 1 ? &stop : nullptr,
                                 StopOnGain(stop, start));
    EXPECT_LT(watch.seconds(), kAmple);
    EXPECT_LT(count_colors(found.colors), start);
    EXPECT_LT(found.bound.colors, count_colors(found.colors));
  }
}

}  // namespace
}  // namespace motley::test
