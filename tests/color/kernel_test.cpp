#include <gtest/gtest.h>
#include <hwy/targets.h>
#include <rapidcheck.h>

#include <numeric>

#include "color/fixtures.hpp"
#include "kernel/sweep.hpp"
#include "speculate/chunks.hpp"
#include "speculate/list_kernel.hpp"

namespace motley::test {
namespace {

std::vector<Color> plain(const Colors& colors) {
  const Buffer<Color> all = colors.plain(0, colors.size());
  return {all.begin(), all.end()};
}

const std::vector<Graph>& shapes() {
  static const std::vector<Graph> graphs{
      grid(20, 20, 20),       king_lattice(9, 9, 30), random_graph(20000, 130000, 1),
      band(1200, 40, 0.5, 2), band(900, 200, 0.9, 3), band(900, 400, 0.9, 4),
      band(900, 290, 1, 5),   skewed(30000, 70, 6),   skewed(30000, 300, 7)};
  return graphs;
}

// Runs one sweep over a graph, and gives the vertices that it leaves their right colors.
template <class Narrow>
Vertex check_sweep(Sweep<Offset, Vertex, Narrow> sweep, const Shard& shard,
                   const std::vector<Color>& expected) {
  const auto limit =
      static_cast<Vertex>(std::min(std::find_if(expected.begin(), expected.end(),
                                                [](Color c) { return c + 1 >= kOverflow<Narrow>; }),
                                   expected.end() - 2 * kSweepOverrun) -
                          expected.begin());
  std::vector<Narrow> codes(shard.size + 16);
  codes[shard.size] = kOverflow<Narrow>;
  Vertex swept = limit;
  for (Vertex v = 0; (v = sweep(shard.lists(), codes.data(), {0, v, limit, shard.size})) < limit;
       ++v, --swept) {
    codes[v] = expected[v] + 1;
  }
  EXPECT_TRUE(std::equal(codes.begin(), codes.begin() + limit, expected.begin(),
                         [](Code a, Color b) { return a == b + 1; }));
  return swept;
}

TEST(Kernel, EverySweepIsFirstFitOnEveryInstructionSet) {
  const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  for (const Graph& graph : shapes()) {
    const Shard shard = make_shard(solo(), rows_of(solo(), graph));
    const std::vector<Color> expected = first_fit(graph);
    std::vector<Vertex> swept{check_sweep<std::uint8_t>(plain_sweep, shard, expected),
                              check_sweep<std::uint32_t>(plain_sweep, shard, expected)};
    for (const std::int64_t target : targets) {
      hwy::SetSupportedTargetsForTest(target);
      const VectorSweeps sweeps = vector_sweeps();
      for (const auto sweep : std::get<Sweeps<Offset, Vertex, std::uint8_t>>(sweeps)) {
        if (sweep != nullptr) swept.push_back(check_sweep(sweep, shard, expected));
      }
      for (const auto sweep : std::get<Sweeps<Offset, Vertex, std::uint16_t>>(sweeps)) {
        if (sweep != nullptr) swept.push_back(check_sweep(sweep, shard, expected));
      }
    }
    hwy::SetSupportedTargetsForTest(0);
    if (max_degree(graph) < 32) {
      EXPECT_GT(*std::min_element(swept.begin(), swept.end()), 0.8 * graph.size());
    }
  }
}

TEST(Kernel, OneWorkerIsSerialFirstFit) {
  for (const Graph& graph : shapes()) EXPECT_EQ(run_pipeline(solo(), graph, 1).colors, first_fit(graph));
}

TEST(Kernel, CliquesAtTheEdgesOfEachWidth) {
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

TEST(Kernel, EmptyAndEdgelessGraphs) {
  EXPECT_EQ(run_pipeline(solo(), {}, 2).report.colors, 0U);
  EXPECT_EQ(run_pipeline(solo(), Graph(200000), 2).colors, std::vector<Color>(200000, 0));
}

TEST(Kernel, AnyThreadsAndChunksGiveAProperColoring) {
  for (const Graph& graph : shapes()) {
    for (const auto& [threads, chunk] : {std::pair{2, 0}, {3, 5}, {64, 0}, {64, 16}}) {
      Settings settings;
      settings.chunk = chunk;
      const std::vector<Color> colors = run_pipeline(solo(), graph, threads, settings).colors;
      EXPECT_TRUE(is_proper(graph, colors));
      EXPECT_LE(count_colors(colors), max_degree(graph) + 1);
    }
  }
}

TEST(Kernel, ExactDealingIsSerialFirstFit) {
  for (const Graph& graph : shapes()) {
    const Shard shard = make_shard(solo(), rows_of(solo(), graph));
    const ThreadScope threads(3);
    Colors colors(shard.size);
    color_dealt_exactly(shard, colors, 0, shard.size);
    EXPECT_EQ(plain(colors), first_fit(graph));
  }
}

TEST(Kernel, PaintingOnOneThreadIsFirstFitInThatOrder) {
  for (const Graph& graph : shapes()) {
    const Shard shard = make_shard(solo(), rows_of(solo(), graph));
    std::vector<Vertex> order(graph.size());
    std::iota(order.rbegin(), order.rend(), 0);
    for (const int threads : {1, 4}) {
      const ThreadScope scope(threads);
      Colors colors(shard.size);
      NeighborPainter(shard, colors, 3).paint(order);
      EXPECT_TRUE(threads == 1 ? plain(colors) == first_fit(graph, order) : is_proper(graph, plain(colors)));
    }
  }
}

TEST(Kernel, SeamsBetweenThreadsCostLatticesNoColorAndBandsFew) {
  for (const int threads : {2, 3, 5}) {
    EXPECT_EQ(run_pipeline(solo(), grid(21, 19, 151), threads).report.colors, 2U);
    EXPECT_EQ(run_pipeline(solo(), king_lattice(11, 13, 101), threads).report.colors, 8U);
  }
  const Graph dense = band(3000, 150, 0.9, 1);
  EXPECT_LE(run_pipeline(solo(), dense, 2).report.colors, 1.15 * count_colors(first_fit(dense)));
}

TEST(Kernel, PropertyProperWithinMaxDegreePlusOne) {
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

TEST(Autotuner, FollowsTheFastestAndSeldomTriesTheSlow) {
  Autotuner tuner;
  std::array<int, 3> runs{};
  for (int piece = 0; piece < 2000; ++piece) {
    const std::array<double, 3> paces{piece == 0 ? 50.0 : 1.0, 3, piece < 1000 ? 4 : 0.5};
    const std::size_t loop = tuner.next(3);
    tuner.record(loop, paces.at(loop));
    ++runs.at(loop);
    EXPECT_TRUE(piece != 999 || tuner.leader() == 0);
  }
  EXPECT_EQ(tuner.leader(), 2U);
  EXPECT_LT(runs[1], 40);
}

}  // namespace
}  // namespace motley::test
