#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <numeric>

#include "kernel/one_way.hpp"
#include "kernel/sweep.hpp"
#include "support/pipeline.hpp"

namespace motley::test {
namespace {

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
                              check_sweep<std::uint32_t>(plain_sweep, shard, expected),
                              check_sweep<std::uint8_t>(unsorted_sweep, shard, expected)};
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

TEST(Kernel, OneWayListsGetFirstFitWhicheverEndHoldsAnEdge) {
  for (const Graph& graph : shapes()) {
    Graph halves = graph;
    for (Vertex v = 0; v < graph.size(); ++v)
      std::erase_if(halves[v], [v](Vertex u) { return (u < v) == ((u + v) % 3 == 0); });
    const Shard shard = make_shard(solo(), rows_of(solo(), halves));
    Colors colors(shard.size);
    fit_one_way(shard, colors);
    EXPECT_EQ(plain(colors), first_fit(graph));
  }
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
