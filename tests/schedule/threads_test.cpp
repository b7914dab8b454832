#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <numeric>

#include "schedule/schedules.hpp"
#include "schedule/sweeps.hpp"
#include "support/pipeline.hpp"

namespace motley::test {
namespace {

TEST(Threads, OneWorkerIsSerialFirstFit) {
  for (const Graph& graph : shapes()) EXPECT_EQ(run_pipeline(solo(), graph, 1).colors, first_fit(graph));
}

TEST(Threads, CliquesAtTheEdgesOfEachWidth) {
  for (const Vertex size : {1, 2, 31, 32, 33, 62, 63, 64, 65, 254, 255, 256, 257}) {
    for (const std::uint32_t chunk : {0, 1, 7}) {
      Settings settings;
      settings.chunk = chunk;
      const Graph graph = clique(size);
      const Colored colored = run_pipeline(solo(), graph, 3, settings);
      EXPECT_TRUE(is_proper(graph, colored.colors));
      EXPECT_EQ(colored.report.colors, size);
    }
  }
}

TEST(Threads, EmptyAndEdgelessGraphs) {
  EXPECT_EQ(run_pipeline(solo(), {}, 2).report.colors, 0U);
  EXPECT_EQ(run_pipeline(solo(), Graph(200000), 2).colors, std::vector<Color>(200000, 0));
}

TEST(Threads, AnyThreadsAndChunksGiveAProperColoring) {
  for (const Graph& graph : shapes()) {
    for (const auto& [threads, chunk] : {std::pair{2, 0}, {3, 5}, {7, 0}}) {
      Settings settings;
      settings.chunk = chunk;
      const std::vector<Color> colors = run_pipeline(solo(), graph, threads, settings).colors;
      EXPECT_TRUE(is_proper(graph, colors));
      EXPECT_LE(count_colors(colors), max_degree(graph) + 1);
    }
  }
}

TEST(Threads, SixtyFourAllWork) {
  const Graph scattered = random_graph(70'000, 2'200'000, 1);
  Settings in_chunks;
  in_chunks.chunk = 16;
  const auto expect_all_work = [](const Graph& graph, const Settings& settings, const std::string& plan) {
    const Colored colored = run_pipeline(solo(), graph, 64, settings);
    EXPECT_TRUE(is_proper(graph, colored.colors));
    EXPECT_EQ(colored.report.threads_used, 64) << colored.report.plan;
    EXPECT_NE(colored.report.plan.find(plan), std::string::npos) << colored.report.plan;
  };
  expect_all_work(scattered, {}, "chunks");
  expect_all_work(band(40'000, 60, 0.9, 1), {{}, Schedule::blocks}, "blocks");
  expect_all_work(band(9000, 300, 0.9, 1), {}, "class by class");
  expect_all_work(skewed(30'000, 300, 7), in_chunks, "chunks");
  in_chunks.order = Order::random;
  expect_all_work(skewed(30'000, 300, 7), in_chunks, "random order");
  EXPECT_EQ(run_pipeline(solo(), cycle(100), 64).report.threads_used, 1);
}

TEST(Threads, ExactDealingIsSerialFirstFit) {
  for (const Graph& graph : shapes()) {
    const Shard shard = make_shard(solo(), rows_of(solo(), graph));
    const ThreadScope threads(3);
    Coloring coloring{Colors(shard.size)};
    sweep_chunks(shard, 0, 3, coloring);
    EXPECT_EQ(plain(coloring.colors), first_fit(graph));
    EXPECT_EQ(coloring.threads, 3);
  }
}

TEST(Threads, ASequenceOnOneThreadIsFirstFitInThatOrder) {
  for (const Graph& graph : shapes()) {
    const Shard shard = make_shard(solo(), rows_of(solo(), graph));
    std::vector<Vertex> order(graph.size());
    std::iota(order.rbegin(), order.rend(), 0);
    for (const int threads : {1, 4}) {
      const ThreadScope scope(threads);
      Coloring coloring{Colors(shard.size)};
      const std::unique_ptr<Kernel> kernel = make_list_kernel(solo(), {shard}, coloring, true);
      Team team(*kernel, threads, 3);
      color_in_chunks(team, motley::Run(order), 1, {});
      const Colors& colors = coloring.colors;
      EXPECT_TRUE(threads == 1 ? plain(colors) == first_fit(graph, order) : is_proper(graph, plain(colors)));
    }
  }
}

TEST(Threads, SeamsBetweenThreadsCostLatticesNoColorAndBandsFew) {
  for (const int threads : {2, 3, 5, 32}) {
    EXPECT_EQ(run_pipeline(solo(), grid(21, 19, 151), threads).report.colors, 2U);
    EXPECT_EQ(run_pipeline(solo(), king_lattice(11, 13, 101), threads).report.colors, 8U);
  }
  for (const int seed : {1, 2, 3}) {
    const Graph dense = band(10000, 150, 0.9, seed);
    EXPECT_LE(run_pipeline(solo(), dense, 2).report.colors, 1.05 * count_colors(first_fit(dense)));
  }
}

// That row is every vertex's lowest neighbor, which hides the lattice's bandwidth.
TEST(Threads, ALatticeWithAFullFirstRowKeepsItsColors) {
  Graph graph = king_lattice(400, 300, 1);
  graph[0].clear();
  for (Vertex v = 1; v < graph.size(); ++v) {
    graph[0].push_back(v);
    if (graph[v][0] != 0) graph[v].insert(graph[v].begin(), 0);
  }
  EXPECT_EQ(run_pipeline(solo(), graph, 8).colors, first_fit(graph));
}

// In a band all parts are alike, so the repair of any seam needs colors of its own.
TEST(Threads, BlocksWhoseSeamsCostColorsAreColoredAgain) {
  const Graph graph = band(20'000, 60, 0.7, 1);
  const Color serial = count_colors(first_fit(graph));
  EXPECT_GT(run_pipeline(solo(), graph, 16, {{}, Schedule::blocks}).report.colors, 1.05 * serial + 1);
  EXPECT_LE(run_pipeline(solo(), graph, 16).report.colors, 1.05 * serial + 1);
}

TEST(Threads, PropertyProperWithinMaxDegreePlusOne) {
  EXPECT_TRUE(rc::check([] {
    const auto vertices = *rc::gen::inRange<Vertex>(1, 400);
    const Graph graph =
        random_graph(vertices, *rc::gen::inRange<std::size_t>(0, 30 * vertices), *rc::gen::inRange(0, 1000));
    Settings settings;
    settings.chunk = *rc::gen::inRange(0, 9);
    const std::vector<Color> colors = run_pipeline(solo(), graph, *rc::gen::inRange(1, 6), settings).colors;
    RC_ASSERT(is_proper(graph, colors));
    RC_ASSERT(count_colors(colors) <= max_degree(graph) + 1);
  }));
}

}  // namespace
}  // namespace motley::test
