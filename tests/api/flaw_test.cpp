// One flaw in a caller's lists is too rare for the sample, so the colorer meets it unwarned. It must neither
// hang nor fail, wherever the flaw lies among the blocks.
#include "api/arrays.hpp"
#include "support/pipeline.hpp"

namespace motley::test {
namespace {

struct Case {
  Graph graph;
  std::vector<Vertex> rows;  // on seams and off them
};

const std::vector<Case>& cases() {
  static const std::vector<Case> all{{grid(20, 20, 80), {3001, 16221, 16621, 10821, 11221, 21821}},
                                     {king_lattice(12, 12, 60), {2000, 4400, 4544, 2960, 3104}},
                                     {band(3000, 30, 0.9, 1), {700, 1010, 1505, 1520, 1535}},
                                     {band(2000, 200, 0.9, 1), {500, 1010, 1100, 1200}},
                                     {skewed(30000, 70, 1), {10000, 14980, 25000, 29999}}};
  return all;
}

// Calls test(graph, arrays, row, its list, the place of its last lower neighbor). The arrays count from 1.
template <class Test>
void for_each_row(const Test& test) {
  for (const auto& [graph, rows] : cases()) {
    Arrays<int> arrays(graph, 1);
    for (const Vertex row : rows) {
      const std::span list(arrays.targets.data() + arrays.offsets[row] - 1, graph[row].size());
      const std::size_t lower = std::ranges::lower_bound(graph[row], row) - graph[row].begin();
      ASSERT_NO_FATAL_FAILURE(test(graph, arrays, row, list, lower - 1));
    }
  }
}

TEST(Library, OneMisplacedIdStillGivesAProperColoring) {
  for_each_row([](const Graph& graph, const Arrays<int>& arrays, Vertex row, std::span<int> list,
                  std::size_t last_lower) {
    for (const std::size_t place : {std::size_t{1}, last_lower, list.size() - 1}) {
      std::swap(list[0], list[place]);
      for (const int threads : {2, 3}) {
        const Result result = color(arrays.offsets, arrays.targets, {.threads = threads, .index_base = 1});
        ASSERT_TRUE(is_proper(graph, colors_of(result))) << row << ", " << result.plan();
      }
      std::swap(list[0], list[place]);
    }
  });
}

// Counted from 1, the id 0 has a place among the colors, which is never colored.
TEST(Library, AnIdBelowTheBaseIsRefusedAtAnyPlaceInAList) {
  for_each_row([](const Graph&, const Arrays<int>& arrays, Vertex row, std::span<int> list,
                  std::size_t last_lower) {
    for (const std::size_t place : {std::size_t{0}, std::size_t{1}, last_lower, list.size() - 1}) {
      const int good = std::exchange(list[place], 0);
      for (const int threads : {1, 3}) {
        expect_refusal([&] { color(arrays.offsets, arrays.targets, {.threads = threads, .index_base = 1}); },
                       fmt::format("row {} has the target 0", row + 1));
      }
      list[place] = good;
    }
  });
}

}  // namespace
}  // namespace motley::test
