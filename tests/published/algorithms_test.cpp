#include <gtest/gtest.h>

#include "order/order.hpp"
#include "order/reference.hpp"
#include "pipeline/run_plan.hpp"
#include "plan/options.hpp"
#include "support/world.hpp"

namespace motley::test {
namespace {

struct Outcome {
  std::vector<Color> colors;  // of the whole graph
  std::uint64_t rounds = 0;
  std::uint64_t conflicts = 0;
  std::vector<Phase> phases;
};

Outcome run(Comm& comm, const Shard& shard, const Settings& settings, int threads = 1) {
  const ThreadScope scope(threads);
  check_settings(settings);
  const Coloring coloring = run_plan(comm, {shard}, settings, make_plan(comm, {shard}, settings));
  const Buffer<Color> owned = coloring.colors.plain(shard.first, shard.last);
  std::vector<std::uint64_t> all(shard.global_vertices());
  for (Vertex i = 0; i < shard.owned(); ++i) all[shard.input_id(shard.first + i)] = owned[i];
  comm.reduce(all, Reduction::sum);
  return {{all.begin(), all.end()}, coloring.rounds, coloring.conflicts, coloring.phases};
}

Color smallest_free(const std::vector<Vertex>& list, const std::vector<Color>& colors) {
  std::vector<char> taken(list.size() + 1);
  for (const Vertex u : list) {
    if (colors[u] < taken.size()) taken[colors[u]] = 1;
  }
  return std::find(taken.begin(), taken.end(), 0) - taken.begin();
}

bool unfinished(const Outcome& outcome) {
  return std::count(outcome.colors.begin(), outcome.colors.end(), kNoColor) > 0;
}

Outcome plain_segments(const Graph& graph, const Settings& settings) {
  std::vector<std::uint32_t> segment(graph.size());
  for (std::uint32_t s = 0; s < settings.segments; ++s) {
    std::fill(segment.begin() + graph.size() * s / settings.segments, segment.end(), s);
  }
  const std::vector<Vertex> order = plain_order(graph, settings);
  Outcome outcome{std::vector(graph.size(), kNoColor)};
  for (; unfinished(outcome); ++outcome.rounds) {
    const std::vector<Color> before = outcome.colors;
    for (const Vertex v : order) {
      const auto blocks = [&](Vertex u) { return segment[u] < segment[v] && before[u] == kNoColor; };
      if (before[v] != kNoColor || std::any_of(graph[v].begin(), graph[v].end(), blocks)) continue;
      outcome.colors[v] = smallest_free(graph[v], outcome.colors);
    }
  }
  return outcome;
}

Outcome plain_luby(const Graph& graph, const Settings& settings) {
  const std::vector<std::uint32_t> level = levels(graph, settings);
  Outcome outcome{std::vector(graph.size(), kNoColor)};
  for (; unfinished(outcome); ++outcome.rounds) {
    const std::vector<Color> before = outcome.colors;
    const std::uint64_t salt = mix(settings.seed, outcome.rounds);
    std::uint32_t top = 0;
    for (Vertex v = 0; v < graph.size(); ++v) top = std::max(top, before[v] == kNoColor ? level[v] : 0);
    const auto competes = [&](Vertex v) { return before[v] == kNoColor && level[v] == top; };
    for (Vertex v = 0; v < graph.size(); ++v) {
      const auto beats = [&](Vertex u) { return competes(u) && mix(salt ^ u) > mix(salt ^ v); };
      if (competes(v) && std::none_of(graph[v].begin(), graph[v].end(), beats)) {
        outcome.colors[v] = smallest_free(graph[v], before);
      }
    }
  }
  return outcome;
}

void color_in_lock_step(const Graph& graph, const std::vector<Vertex>& vertices, std::size_t blocks,
                        std::vector<Color>& colors) {
  for (std::size_t step = 0; step * blocks < vertices.size(); ++step) {
    const std::vector<Color> before = colors;
    for (std::size_t b = 0; b < blocks; ++b) {
      const std::size_t i = vertices.size() * b / blocks + step;
      if (i < vertices.size() * (b + 1) / blocks)
        colors[vertices[i]] = smallest_free(graph[vertices[i]], before);
    }
  }
}

Outcome plain_synchronous_gm(const Graph& graph, const Settings& settings, int blocks) {
  const std::vector<Vertex> order = plain_order(graph, settings);
  std::vector<Color> colors(graph.size(), kNoColor);
  color_in_lock_step(graph, order, blocks, colors);
  if (settings.algorithm == Algorithm::gm2) {
    const std::vector<Color> classes = std::exchange(colors, std::vector(graph.size(), kNoColor));
    for (Color c = count_colors(classes); c-- > 0;) {
      std::vector<Vertex> members = order;
      std::erase_if(members, [&](Vertex v) { return classes[v] != c; });
      color_in_lock_step(graph, members, blocks, colors);
    }
  }
  std::vector<Vertex> table;
  for (Vertex v = 0; v < graph.size(); ++v) {
    const auto clashes = [&](Vertex u) { return u > v && colors[u] == colors[v]; };
    if (std::any_of(graph[v].begin(), graph[v].end(), clashes)) table.push_back(v);
  }
  for (const Vertex v : table) colors[v] = smallest_free(graph[v], colors);
  return {colors, 0, table.size()};
}

// Calls check(graph, shard, order, threads) over samples, partitions and parallel orders.
template <class Check>
void for_each_case(const Check& check) {
  int turn = 0;
  for (const Graph& graph : samples()) {
    for (const bool scattered : {false, true}) {
      const Shard shard = shard_of(world(), graph, scattered);
      for (const Order order : kParallelOrders) {
        SCOPED_TRACE(fmt::format("{} vertices, order {}", graph.size(), static_cast<int>(order)));
        check(graph, shard, order, world().size() > 2 ? 1 : 1 + turn++ % 3);
      }
      ++turn;
    }
  }
}

TEST(AlgorithmsOnRanks, JonesPlassmannIsGreedy) {
  for_each_case([](const Graph& graph, const Shard& shard, Order order, int threads) {
    Settings settings = settings_for(order, Algorithm::jp);
    settings.chunk = threads > 1 ? 2 : 0;
    EXPECT_EQ(run(world(), shard, settings, threads).colors, first_fit(graph, plain_order(graph, settings)));
  });
}

// Large enough that the threads work at once and mail each other.
TEST(AlgorithmsOnRanks, JonesPlassmannIsGreedyOnBusyThreads) {
  const Graph graph = random_graph(20'000, 70'000, 6);
  const Shard shard = shard_of(world(), graph);
  Settings settings = settings_for(Order::random, Algorithm::jp);
  const std::vector<Color> expected = first_fit(graph, plain_order(graph, settings));
  for (const std::uint32_t chunk : {0, 1, 100}) {
    settings.chunk = chunk;
    EXPECT_EQ(run(world(), shard, settings, 3).colors, expected) << chunk;
  }
}

TEST(AlgorithmsOnRanks, SegmentsFollowThePaper) {
  for_each_case([](const Graph& graph, const Shard& shard, Order order, int threads) {
    Settings settings = settings_for(order, Algorithm::segments);
    settings.segments = std::array{4, 1, 7, 500, 2, 16}[static_cast<int>(order) % 6];
    const Outcome outcome = run(world(), shard, settings, threads);
    const Outcome expected = plain_segments(graph, settings);
    EXPECT_EQ(outcome.colors, expected.colors);
    EXPECT_EQ(outcome.rounds, expected.rounds);
    EXPECT_LE(outcome.rounds, settings.segments);
  });
}

TEST(AlgorithmsOnRanks, LubyColorsTheSameIndependentSets) {
  for_each_case([](const Graph& graph, const Shard& shard, Order order, int threads) {
    Settings settings = settings_for(order, Algorithm::luby);
    settings.chunk = 40;
    const Outcome outcome = run(world(), shard, settings, threads);
    const Outcome expected = plain_luby(graph, settings);
    EXPECT_EQ(outcome.colors, expected.colors);
    EXPECT_EQ(outcome.rounds, expected.rounds);
  });
}

TEST(AlgorithmsOnRanks, DeterministicOrdersGiveGreedysColors) {
  for_each_case([](const Graph& graph, const Shard& shard, Order order, int threads) {
    if (order == Order::natural) return;
    Settings settings = settings_for(order);
    settings.deterministic = true;
    EXPECT_EQ(run(world(), shard, settings, threads).colors, first_fit(graph, plain_order(graph, settings)));
  });
}

TEST(AlgorithmsOnRanks, EveryAlgorithmIsProperInEveryOrder) {
  for (const Graph& graph : {Graph(), clique(3), random_graph(150, 900, 4)}) {
    const Shard shard = shard_of(world(), graph, true);
    for (int a = 0; a <= static_cast<int>(Algorithm::greedy); ++a) {
      for (int o = 0; o <= static_cast<int>(Order::dsatur); ++o) {
        const Settings settings = settings_for(static_cast<Order>(o), static_cast<Algorithm>(a));
        const std::vector<Color> colors = run(world(), shard, settings, 2).colors;
        EXPECT_TRUE(is_proper(graph, colors)) << "algorithm " << a << ", order " << o;
        EXPECT_LE(count_colors(colors), max_degree(graph) + 1);
      }
    }
  }
}

TEST(Algorithms, JonesPlassmannAndGreedyFollowEverySequence) {
  for (const Graph& graph : {random_graph(3000, 20'000, 5), clique(260)}) {
    const Shard shard = shard_of(solo(), graph);
    for (int o = 0; o <= static_cast<int>(Order::dsatur); ++o) {
      const auto order = static_cast<Order>(o);
      const Sequence sequence = make_sequence(solo(), shard, ordering_for(order));
      const std::vector<Color> expected = first_fit(graph, {sequence.begin(), sequence.end()});
      EXPECT_EQ(run(solo(), shard, settings_for(order, Algorithm::greedy)).colors, expected) << o;
      EXPECT_EQ(run(solo(), shard, settings_for(order, Algorithm::jp), 3).colors, expected) << o;
    }
  }
}

TEST(Algorithms, LockStepFollowsThePaper) {
  for (const Graph& graph : samples()) {
    const Shard shard = shard_of(solo(), graph);
    for (const Algorithm algorithm : {Algorithm::gm1, Algorithm::gm2}) {
      for (const int blocks : {1, 2, 12}) {
        Settings settings = settings_for(blocks == 2 ? Order::lf : Order::natural, algorithm);
        settings.synchronous = true;
        const Outcome outcome = run(solo(), shard, settings, blocks);
        const Outcome expected = plain_synchronous_gm(graph, settings, blocks);
        EXPECT_EQ(outcome.colors, expected.colors);
        EXPECT_EQ(outcome.conflicts, expected.conflicts);
      }
    }
  }
}

TEST(Algorithms, LockStepMeetsItsWorstCaseOnTheCompleteBipartiteGraph) {
  Settings settings = settings_for(Order::natural, Algorithm::gm1);
  settings.synchronous = true;
  const Outcome outcome = run(solo(), shard_of(solo(), complete_bipartite(70, 70)), settings, 2);
  EXPECT_EQ(count_colors(outcome.colors), 71U);
  std::string phases;
  for (const Phase& phase : outcome.phases) {
    phases += fmt::format("{} {} {}; ", phase.name, phase.colors, phase.conflicts);
  }
  EXPECT_EQ(phases, "color 70 70; detect 70 70; repair 71 0; ");
}

}  // namespace
}  // namespace motley::test
