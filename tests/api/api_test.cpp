#include <omp.h>

#include <cmath>

#include "api/arrays.hpp"
#include "base/hash.hpp"
#include "motley/motley.h"

namespace motley::test {
namespace {

template <class OffsetType = int, class Id = OffsetType>
Result color_rows(const Graph& rows, const Options& options = {.threads = 1}) {
  const Arrays<OffsetType, Id> arrays(rows, options.index_base);
  return color(arrays.offsets, arrays.targets, options);
}

TEST(Library, AnyIndexTypeGivesFirstFit) {
  const Graph graph = random_graph(3000, 20000, 1);
  for (const Options& options : {Options{.threads = 1},
                                 {.algorithm = Algorithm::jp},
                                 {.threads = 1, .index_base = 1},
                                 {.threads = 1, .trusted = true}}) {
    for (const Result& result :
         {color_rows<int>(graph, options), color_rows<long>(graph, options),
          color_rows<std::size_t, unsigned>(graph, options), color_rows<int, long long>(graph, options)}) {
      EXPECT_EQ(colors_of(result), first_fit(graph));
    }
  }
}

TEST(Library, ClassesAndReportDescribeTheColors) {
  const Result result = color_rows(clique(5));
  EXPECT_TRUE(result.report().valid && result.report().optimal);
  EXPECT_EQ(result.report().edges, 10U);
  EXPECT_EQ(result.report().clique, (std::vector<std::uint64_t>{0, 1, 2, 3, 4}));

  const int threads_before = omp_get_max_threads();
  const Result large = color_rows(random_graph(70000, 200000, 2), {.threads = 3});
  EXPECT_EQ(omp_get_max_threads(), threads_before);
  ASSERT_EQ(large.classes().size(), large.report().colors);
  for (Color c = 0; c < large.report().colors; ++c) {
    std::vector<Vertex> members;
    for (Vertex v = 0; v < 70000; ++v) {
      if (large.colors()[v] == c) members.push_back(v);
    }
    EXPECT_TRUE(
        std::equal(members.begin(), members.end(), large.classes()[c].begin(), large.classes()[c].end()));
    EXPECT_EQ(large.report().class_sizes[c], members.size());
  }
  EXPECT_TRUE(color_rows({}).classes().empty());
}

TEST(Library, UntidyListsMeanTheSameGraph) {
  const Graph graph = band(3000, 90, 0.9, 1);
  Graph reversed = graph, doubled = graph, diagonal = graph;
  for (Vertex v = 0; v < graph.size(); ++v) {
    std::reverse(reversed[v].begin(), reversed[v].end());
    doubled[v].insert(doubled[v].begin(), graph[v].front());
    diagonal[v].insert(std::lower_bound(diagonal[v].begin(), diagonal[v].end(), v), v);
  }
  const std::vector<Color> expected = first_fit(graph);
  for (const Graph& rows : {reversed, doubled, diagonal, upper_triangle(graph)}) {
    EXPECT_EQ(colors_of(color_rows(rows)), expected);
    EXPECT_EQ(colors_of(color_rows(rows, {.algorithm = Algorithm::jp})), expected);
    const Result threaded = color_rows(rows, {.threads = 3});
    EXPECT_TRUE(is_proper(graph, colors_of(threaded)));
    EXPECT_EQ(threaded.report().edges, color_rows(graph).report().edges);
  }
  EXPECT_EQ(color_rows({{1}, {2}, {0}}).report().colors, 3U);
}

// Too rare for the sample, so the check finds them, and the plan says so.
TEST(Library, ASingleUntidyListStillGivesFirstFit) {
  const Graph graph = grid(40, 40, 10);
  Graph one_way = graph, unsorted = graph;
  one_way[3001].erase(one_way[3001].begin(), one_way[3001].begin() + 2);
  std::erase(one_way[3001], 3000);
  std::reverse(unsorted[3001].begin(), unsorted[3001].end());
  for (const auto& [rows, form] :
       {std::pair{one_way, "one-way lists; colored again"}, {unsorted, "unsorted lists; colored again"}}) {
    const Result result = color_rows(rows);
    EXPECT_EQ(colors_of(result), first_fit(graph));
    EXPECT_NE(result.plan().find(form), std::string::npos) << result.plan();
    EXPECT_EQ(result.report().edges, color_rows(graph).report().edges);
    EXPECT_EQ(result.threads_used(), 1);
  }
}

// The default algorithm runs before the lists are checked.
TEST(Library, WildIdsAreRefusedWithoutAStrayRead) {
  Random random(1);
  for (const Graph& graph : {grid(30, 30, 30), random_graph(20000, 90000, 1), band(1500, 120, 0.9, 1)}) {
    for (const int wild : {-1, -9, static_cast<int>(graph.size()), 2'000'000'000}) {
      Arrays<int> arrays(graph);
      for (int i = 0; i < 3000; ++i) arrays.targets[random.below(arrays.targets.size())] = wild;
      expect_refusal([&] { color(arrays.offsets, arrays.targets, {.threads = 2}); },
                     "has the target " + std::to_string(wild));
    }
  }
}

TEST(Library, RefusesBadOffsetsAndOptions) {
  using Ints = std::vector<int>;
  expect_refusal([] { color(Ints{}, Ints{}); }, "offsets is empty");
  expect_refusal([] { color(Ints{1, 2, 3}, Ints{2, 1}); }, "index_base is 0");
  expect_refusal([] { color(Ints{0, 2, 1}, Ints{1, 0}); }, "offsets[2] is 1");
  expect_refusal([] { color(Ints{0, 1, -1}, Ints{1, 0}); }, "offsets[2] is -1");
  expect_refusal([] { color(Ints{0, 1, 3}, Ints{1, 0}); }, "there are 2 targets");
  expect_refusal([] { color_rows(cycle(4), {.threads = -1}); }, "threads");
  expect_refusal([] { color_rows(cycle(4), {.improve = NAN}); }, "improve");
  expect_refusal([] { color_rows(cycle(4), {.order = Order{77}}); }, "order");
  expect_refusal([] { color_rows(cycle(4), {.order = Order::sl, .deterministic = true}); }, "deterministic");
}

// One product with the sum of each color's columns holds every entry of those columns, unmixed.
TEST(Library, RecoversAJacobianFromOneProductPerColor) {
  constexpr Vertex kRows = 300, kColumns = 500;
  Random random(3);
  Graph pattern(kRows);
  std::vector<std::vector<double>> jacobian(kRows, std::vector<double>(kColumns));
  for (int i = 0; i < 1800; ++i) {
    const Vertex row = random.below(kRows), column = random.below(kColumns);
    pattern[row].push_back(column);
    jacobian[row][column] = 1 + random.unit();
  }
  for (const Problem problem : {Problem::columns, Problem::rows}) {
    const bool by_columns = problem == Problem::columns;
    const Result result = color_rows(pattern, {.problem = problem, .columns = kColumns});
    ASSERT_EQ(result.colors().size(), by_columns ? kColumns : kRows);
    EXPECT_LT(result.report().colors, 30U);
    std::vector<std::vector<double>> products;
    for (const std::span<const Vertex> group : result.classes()) {
      std::vector<double>& product = products.emplace_back(by_columns ? kRows : kColumns);
      for (const Vertex member : group) {
        for (Vertex i = 0; i < product.size(); ++i)
          product[i] += by_columns ? jacobian[i][member] : jacobian[member][i];
      }
    }
    for (Vertex row = 0; row < kRows; ++row) {
      for (const Vertex column : pattern[row]) {
        EXPECT_EQ(
            by_columns ? products[result.colors()[column]][row] : products[result.colors()[row]][column],
            jacobian[row][column]);
      }
    }
  }
}

TEST(CLibrary, ColorsListsClassesAndReportsErrors) {
  const Arrays<std::int64_t> ring(cycle(5), 1);
  motley_options options{};
  options.index_base = 1;
  std::vector<std::int32_t> colors(5, -1);
  motley_report report{};
  EXPECT_EQ(motley_color64(5, ring.offsets.data(), ring.targets.data(), nullptr, colors.data(), nullptr),
            MOTLEY_BAD_INPUT);
  EXPECT_STREQ(motley_last_error(), "offsets[0] is 1, but index_base is 0");
  EXPECT_EQ(colors[0], -1);
  ASSERT_EQ(motley_color64(5, ring.offsets.data(), ring.targets.data(), &options, colors.data(), &report),
            MOTLEY_OK);
  EXPECT_STREQ(motley_last_error(), "");
  EXPECT_EQ(colors, (std::vector{0, 1, 0, 1, 2}));
  EXPECT_EQ(report.lower_bound, 3);

  std::vector<std::int32_t> starts(4), members(5);
  ASSERT_EQ(motley_classes32(5, colors.data(), 3, starts.data(), members.data()), MOTLEY_OK);
  EXPECT_EQ(starts, (std::vector{0, 2, 4, 5}));
  EXPECT_EQ(members, (std::vector{0, 2, 1, 3, 4}));
  EXPECT_EQ(motley_classes32(5, colors.data(), 2, starts.data(), members.data()), MOTLEY_BAD_INPUT);
  EXPECT_EQ(motley_color32(2, nullptr, nullptr, nullptr, colors.data(), nullptr), MOTLEY_BAD_INPUT);
}

// Programs built against a release pass these structures to every later one.
static_assert(sizeof(motley_options) == 128 && sizeof(motley_report) == 192);

}  // namespace
}  // namespace motley::test
