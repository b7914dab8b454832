#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <numeric>

#include "api/arrays.hpp"
#include "kernel/net_masks.hpp"
#include "kernel/one_way.hpp"
#include "kernel/sweep.hpp"
#include "support/pipeline.hpp"

namespace motley::test {
namespace {

// Runs one sweep over a graph, and gives the vertices that it leaves their right colors.
template <class Id, class Narrow>
Vertex check_sweep(Sweep<Offset, Id, Narrow> sweep, BasicLists<Offset, Id> lists,
                   const std::vector<Color>& expected) {
  const auto size = static_cast<Vertex>(expected.size());
  const auto limit =
      static_cast<Vertex>(std::min(std::find_if(expected.begin(), expected.end(),
                                                [](Color c) { return c + 1 >= kOverflow<Narrow>; }),
                                   expected.end() - 2 * kSweepOverrun) -
                          expected.begin());
  std::vector<Narrow> codes(size + 16);
  codes[size] = kOverflow<Narrow>;
  Vertex swept = limit;
  for (Vertex v = 0; (v = sweep(lists, codes.data(), {0, v, limit, size})) < limit; ++v, --swept) {
    codes[v] = expected[v] + 1;
  }
  EXPECT_TRUE(std::equal(codes.begin(), codes.begin() + limit, expected.begin(),
                         [](Code a, Color b) { return a == b + 1; }));
  return swept;
}

template <class Id>
void check_all_sweeps(const Graph& graph, bool sorted) {
  const std::vector<Color> expected = first_fit(graph);
  const test::Arrays<Offset, Id> arrays(sorted ? graph : shuffled_lists(graph));
  const BasicLists<Offset, Id> lists{arrays.offsets.data(), arrays.targets.data()};
  std::vector<Vertex> swept{check_sweep<Id, std::uint8_t>(unsorted_sweep, lists, expected)};
  if (sorted) swept.push_back(check_sweep<Id, std::uint32_t>(plain_sweep, lists, expected));
  hwy::SetSupportedTargetsForTest(0);
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    const auto check = [&](const auto& sweeps) {
      for (const auto sweep : sweeps) {
        if (sweep != nullptr) swept.push_back(check_sweep(sweep, lists, expected));
      }
    };
    check(std::get<0>(vector_loops<Offset, Id>(sorted).sweeps));
    check(std::get<1>(vector_loops<Offset, Id>(sorted).sweeps));
  }
  hwy::SetSupportedTargetsForTest(0);
  if (max_degree(graph) < 32) {
    EXPECT_GT(*std::min_element(swept.begin(), swept.end()), 0.8 * graph.size());
  }
}

TEST(Kernel, EverySweepIsFirstFitOnEveryInstructionSet) {
  for (const Graph& graph : shapes()) {
    for (const bool sorted : {true, false}) {
      check_all_sweeps<Vertex>(graph, sorted);
      check_all_sweeps<GlobalId>(graph, sorted);
    }
  }
}

// Runs each sweep from `floor` on. It must stop at a vertex that has a neighbor below that, or an uncolored
// one.
TEST(Kernel, NoSweepColorsAVertexThatNeedsCare) {
  for (const Graph& graph : {grid(12, 12, 12), band(1500, 5, 0.7, 1), band(1500, 14, 0.8, 2),
                             band(1500, 26, 0.8, 3), band(1500, 70, 0.9, 4)}) {
    constexpr Vertex kFloor = 300, kLate = 800, kEnd = 1400;
    const auto size = static_cast<Vertex>(graph.size());
    Graph above = graph;
    for (std::vector<Vertex>& list : above)
      std::erase_if(list, [](Vertex u) { return u < kFloor || u == kLate; });
    const std::vector<Color> expected = first_fit(above);
    const auto needs_care = [&](Vertex v) {
      return graph[v].front() < kFloor || (v > kLate && std::ranges::binary_search(graph[v], kLate));
    };
    for (const bool sorted : {true, false}) {
      const test::Arrays<Offset, Vertex> arrays(sorted ? graph : shuffled_lists(graph));
      const Lists lists{arrays.offsets.data(), arrays.targets.data()};
      for (const auto sweep : std::get<0>(vector_loops<Offset, Vertex>(sorted).sweeps)) {
        if (sweep == nullptr) continue;
        std::vector<std::uint8_t> codes(size + 16);
        std::fill_n(codes.begin(), kFloor, 1);
        codes[size] = kOverflow<std::uint8_t>;
        for (Vertex v = kFloor; v < kEnd; ++v) {
          const Vertex stop = sweep(lists, codes.data(), {kFloor, v, v <= kLate ? kLate : kEnd, size});
          for (; v < stop; ++v) {
            ASSERT_FALSE(needs_care(v)) << v;
            ASSERT_EQ(codes[v], expected[v] + 1) << v;
          }
          if (v != kLate) codes[v] = expected[v] + 1;
        }
      }
    }
  }
}

// Each point has some unknowns, and a few edges are missing or added.
Graph flawed_lattice(const Graph& points, Vertex unknowns, int flaws, Random& random) {
  Edges edges;
  const auto size = static_cast<Vertex>(points.size() * unknowns);
  const Graph closed = with_diagonal(points);
  for (Vertex v = 0; v < size; ++v) {
    for (const Vertex point : closed[v / unknowns]) {
      for (Vertex u = point * unknowns; u < std::min(v, (point + 1) * unknowns); ++u)
        edges.emplace_back(v, u);
    }
  }
  for (; flaws > 0; --flaws) {
    auto& edge = edges[random.below(edges.size())];
    edge.second = flaws % 2 == 0 ? edge.first : edge.first - random.below(std::min<Vertex>(edge.first, 200));
  }
  return from_edges(size, edges);
}

TEST(Kernel, ARepeatingPatternEndsWhereFirstFitLeavesIt) {
  Random random(1);
  for (const Graph& points : {grid(700, 1), grid(90, 9), grid(70, 4, 4), king_lattice(50, 3, 3)}) {
    for (Vertex unknowns = 1; unknowns <= 4; ++unknowns) {
      for (const int flaws : {0, 1, 2, 7}) {
        const Graph graph = flawed_lattice(points, unknowns, flaws, random);
        flaws % 2 == 0 ? check_all_sweeps<Vertex>(graph, true) : check_all_sweeps<GlobalId>(graph, true);
      }
    }
  }
}

// A block may begin anywhere in a plane, and its seam ends a plane later.
TEST(Kernel, ASeamGetsFirstFitWithoutItsNeighborsBelowTheFloor) {
  Random random(2);
  const auto periodic = vector_loops<Offset, Vertex>(true).periodic_seam;
  for (const Graph& points : {grid(300, 4), grid(70, 4, 4), king_lattice(50, 3, 4)}) {
    for (int trial = 0; trial < 24; ++trial) {
      const Graph graph = flawed_lattice(points, 1 + trial % 3, trial / 6 * 2, random);
      const auto size = static_cast<Vertex>(graph.size());
      const auto floor = static_cast<Vertex>(size / 4 + trial % 2 * random.below(size / 4));
      const Vertex end = size - size / 8;
      Graph above = graph;
      for (std::vector<Vertex>& list : above) std::erase_if(list, [=](Vertex u) { return u < floor; });
      const std::vector<Color> expected = first_fit(above);
      const test::Arrays<Offset, Vertex> arrays(graph);
      for (const auto sweep : {seam_sweep<Offset, Vertex, std::uint8_t>, periodic}) {
        if (sweep == nullptr) continue;
        std::vector<std::uint8_t> codes(size + 16);
        std::generate_n(codes.begin(), floor, [&] { return random.below(4); });
        Vertex swept = 0;
        for (Vertex v = floor; v < end; ++v) {
          const Vertex stop =
              sweep({arrays.offsets.data(), arrays.targets.data()}, codes.data(), {floor, v, end, size});
          for (; v < stop; ++v, ++swept) {
            ASSERT_LT(graph[v].front(), floor) << v;
            ASSERT_EQ(codes[v], expected[v] + 1) << v;
          }
          codes[v] = expected[v] + 1;
        }
        EXPECT_GT(swept, size / 5);
      }
    }
  }
}

// Joins the vertices that share a net.
Graph rivals_in_nets(const Graph& graph, bool closed) {
  Edges edges;
  for (Vertex net = 0; net < graph.size(); ++net) {
    for (const Vertex u : graph[net]) {
      if (closed) edges.emplace_back(net, u);
      for (const Vertex w : graph[net]) edges.emplace_back(u, w);
    }
  }
  return from_edges(graph.size(), edges);
}

TEST(Kernel, RunsOfNetsGetFirstFitInBothDirections) {
  Random random(1);
  for (const Graph& points :
       {grid(700, 1), grid(9, 40), grid(90, 9), grid(30, 12, 5), king_lattice(40, 4, 3)}) {
    for (int trial = 0; trial < 16; ++trial) {
      const bool closed = trial % 2 == 0;
      const bool upward = trial % 4 < 2;
      const Graph graph = flawed_lattice(points, 1, trial / 4 * 3, random);
      const auto size = static_cast<Vertex>(graph.size());
      const Shard shard = make_shard(solo(), rows_of(solo(), graph));
      const Task task{shard};
      Colors colors(size);
      NetMasks masks(task, closed, false, colors);
      std::vector<Vertex> left;
      masks.color_in_planes({nullptr, size, upward ? 0 : size - 1, upward}, NetMasks::Access::exclusive, {},
                            left);
      std::vector<Vertex> order(size);
      std::iota(order.begin(), order.end(), 0);
      if (!upward) std::reverse(order.begin(), order.end());
      const Buffer<Color> found = colors.plain(0, size);
      EXPECT_EQ(std::vector(found.begin(), found.end()), first_fit(rivals_in_nets(graph, closed), order))
          << trial;
    }
  }
}

TEST(Kernel, ARunOfNetsStopsAtTheFence) {
  const Shard shard = make_shard(solo(), rows_of(solo(), grid(300, 1)));
  const Task task{shard};
  for (const bool upward : {true, false}) {
    Colors colors(shard.size);
    std::vector<Vertex> left;
    NetMasks(task, true, false, colors)
        .color_in_planes({nullptr, 300, upward ? 0U : 299U, upward}, NetMasks::Access::exclusive, {100, 200},
                         left);
    const Buffer<Color> found = colors.plain(0, shard.size);
    for (Vertex v = 0; v < shard.size; ++v) EXPECT_EQ(found[v] != kNoColor, v > 100 && v < 199) << v;
    EXPECT_EQ(left.size(), 202U);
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
