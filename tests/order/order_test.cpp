#include "order/order.hpp"

#include <gtest/gtest.h>

#include <bitset>
#include <set>

#include "order/reference.hpp"
#include "support/world.hpp"

namespace motley::test {
namespace {

std::vector<Vertex> listed(const Sequence& sequence) { return {sequence.begin(), sequence.end()}; }

// Walks the sequence, and expects each vertex to have the best score among those not yet passed.
template <class Score>
void expect_always_best(const Graph& graph, const std::vector<Vertex>& sequence, const Score& score) {
  ASSERT_EQ(sequence.size(), graph.size());
  std::vector<char> passed(graph.size());
  for (const Vertex v : sequence) {
    ASSERT_EQ(passed[v], 0) << v << " comes twice";
    const auto chosen = score(v, passed);
    for (Vertex u = 0; u < graph.size(); ++u) {
      if (passed[u] == 0 && score(u, passed) > chosen) FAIL() << u << " should come before " << v;
    }
    passed[v] = 1;
  }
}

int count_among(const std::vector<Vertex>& list, const std::vector<char>& passed, char value) {
  return static_cast<int>(
      std::count_if(list.begin(), list.end(), [&](Vertex u) { return passed[u] == value; }));
}

TEST(Order, SortsByAnyBitsOfTheKeyAndKeepsTies) {
  const ThreadScope threads(3);
  for (const std::uint64_t bits : {0x0UL, 0x70UL, 0x8000'0000'0000'0001UL, 0x3'00ff'ffffUL, ~0x0UL}) {
    std::vector<std::uint64_t> keys(35'000);
    for (std::size_t i = 0; i < keys.size(); ++i) keys[i] = mix(i) & bits;
    std::vector<Vertex> expected(keys.size());
    std::iota(expected.begin(), expected.end(), 5);
    std::stable_sort(expected.begin(), expected.end(),
                     [&](Vertex u, Vertex v) { return keys[u - 5] > keys[v - 5]; });
    EXPECT_EQ(listed(sort_by_key(5, keys)), expected) << bits;
  }
}

TEST(Order, SmallestLastAlwaysRemovesALeastDegree) {
  for (const Graph& graph : samples()) {
    std::vector<Vertex> removals = listed(smallest_last(shard_of(solo(), graph)));
    std::reverse(removals.begin(), removals.end());
    expect_always_best(graph, removals,
                       [&](Vertex v, auto& gone) { return -count_among(graph[v], gone, 0); });
  }
}

TEST(Order, IncidenceDegreeAlwaysTakesTheMostPlacedNeighbors) {
  for (const Graph& graph : samples()) {
    expect_always_best(graph, listed(incidence_degree(shard_of(solo(), graph))), [&](Vertex v, auto& placed) {
      const int incidence = count_among(graph[v], placed, 1);
      return std::pair(incidence, incidence == 0 ? graph[v].size() : 0);
    });
  }
}

TEST(Order, SaturationDegreeFollowsBrelaz) {
  // The vertices of low degree around the clique see colors beyond their share of the bit table.
  Edges fringed;
  for (Vertex v = 0; v < 110; ++v) {
    for (Vertex u = 0; u < v; ++u) fringed.emplace_back(u, v);
    fringed.insert(fringed.end(), {{v, 110 + v / 2}, {v, 110 + v * 3 % 55}});
  }
  std::vector<Graph> graphs = samples();
  graphs.push_back(from_edges(165, fringed));
  for (const Graph& graph : graphs) {
    const std::vector<Vertex> sequence = listed(saturation_degree(shard_of(solo(), graph)));
    const std::vector<Color> colors = first_fit(graph, sequence);
    expect_always_best(graph, sequence, [&](Vertex v, auto& colored) {
      std::bitset<128> seen;
      for (const Vertex u : graph[v]) {
        if (colored[u] != 0) seen.set(colors[u]);
      }
      return std::tuple(seen.count(), count_among(graph[v], colored, 0), ~v);
    });
  }
}

TEST(Order, SerialOrdersColorALatticeAndAHugeStarWithTwo) {
  for (const Graph& graph : {grid(12, 11, 10), complete_bipartite(1, 66'000)}) {
    const Shard shard = shard_of(solo(), graph);
    for (const Order order : kSerialOrders) {
      EXPECT_EQ(count_colors(first_fit(graph, listed(make_sequence(solo(), shard, ordering_for(order))))),
                2U);
    }
  }
}

TEST(Order, MeasuresDepth) {
  const Shard lattice = shard_of(solo(), grid(20, 15, 10));
  const auto ordered = [&](Order order) { return make_sequence(solo(), lattice, ordering_for(order)); };
  EXPECT_EQ(depth_of(lattice, ordered(Order::natural)), 20U + 15 + 10 - 2);
}

TEST(Order, ThreadsPeelLikeOne) {
  const ThreadScope threads(3);
  const Graph graph = random_graph(6000, 18'000, 3);
  const Shard shard = shard_of(solo(), graph);
  for (const Order order : {Order::sll, Order::sdl}) {
    EXPECT_EQ(listed(make_sequence(solo(), shard, ordering_for(order))),
              plain_order(graph, settings_for(order)));
  }
}

TEST(OrderOnRanks, EachShardGetsItsPartOfTheWholeOrder) {
  for (const Graph& graph : samples()) {
    for (const bool scattered : {false, true}) {
      const Shard shard = shard_of(world(), graph, scattered);
      std::set<GlobalId> owned;
      for (Vertex v = shard.first; v < shard.last; ++v) owned.insert(shard.input_id(v));
      const auto ordered = [&](Order order) {
        std::vector<Vertex> ids;
        for (const Vertex v : make_sequence(world(), shard, ordering_for(order)))
          ids.push_back(shard.input_id(v));
        return ids;
      };
      for (const Order order : kParallelOrders) {
        std::vector<Vertex> expected = plain_order(graph, settings_for(order));
        std::erase_if(expected, [&](Vertex v) { return !owned.contains(v); });
        EXPECT_EQ(ordered(order), expected) << static_cast<int>(order);
      }
      for (const Order order : kSerialOrders) {
        const std::vector<Vertex> ids = ordered(order);
        EXPECT_EQ(std::set<GlobalId>(ids.begin(), ids.end()), owned);
      }
    }
  }
}

}  // namespace
}  // namespace motley::test
