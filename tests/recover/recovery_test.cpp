#include <map>

#include "api/arrays.hpp"
#include "motley/motley.h"
#include "motley/recovery.hpp"

namespace motley::test {
namespace {

bool is_symmetric(Problem problem) { return problem == Problem::star || problem == Problem::acyclic; }

// The values are whole numbers, so that sums and differences are exact.
struct Matrix {
  Matrix(Problem problem, std::uint64_t seed) {
    Random random(seed);
    const bool symmetric = is_symmetric(problem);
    rows.resize(2 + random.below(60));
    columns = symmetric ? rows.size() : 2 + random.below(60);
    const bool triangle = seed % 3 == 0;
    for (std::size_t count = random.below(400); count > 0; --count) {
      const Vertex i = random.below(count % 7 == 0 ? 2 : rows.size());
      const Vertex j = random.below(count % 7 == 1 ? 2 : columns);
      values[{i, j}] = 1.0 + random.below(1000);
      if (symmetric) values[{j, i}] = values[{i, j}];
      if (!symmetric || !triangle || i <= j) rows[i].push_back(j);
      if (symmetric && (!triangle || i > j)) rows[j].push_back(i);
    }
  }

  std::vector<double> products(const Recovery& recovery) const {
    std::vector<double> all;
    for (Color color = 0; color < recovery.forward() + recovery.reverse(); ++color) {
      const bool forward = color < recovery.forward();
      std::vector<double> seed(forward ? columns : rows.size(), -1);
      recovery.seed(color, seed);
      const std::size_t start = all.size();
      all.resize(start + (forward ? rows.size() : columns));
      for (const auto& [at, value] : values)
        all[start + (forward ? at.first : at.second)] += value * seed[forward ? at.second : at.first];
    }
    return all;
  }

  std::vector<double> in_order() const {
    std::vector<double> all;
    for (Vertex i = 0; i < rows.size(); ++i) {
      for (auto j = rows[i].begin(); j != rows[i].end(); ++j)
        all.push_back(std::find(rows[i].begin(), j, *j) == j ? values.at({i, *j}) : 0);
    }
    return all;
  }

  Graph rows;  // unsorted, with repeats
  std::size_t columns;
  std::map<std::pair<Vertex, Vertex>, double> values;
};

constexpr std::array kProblems{Problem::columns, Problem::rows, Problem::star, Problem::acyclic,
                               Problem::bicolor};

TEST(Recovery, GivesBackRandomValuesExactly) {
  for (const Problem problem : kProblems) {
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
      SCOPED_TRACE(testing::Message() << static_cast<int>(problem) << ", seed " << seed);
      const Matrix matrix(problem, seed);
      const Options options{.problem = problem,
                            .order = seed % 4 == 0 ? Order::sl : Order::natural,
                            .recolor = seed % 5 == 0 ? 2 : 0,
                            .improve = seed % 10 == 1 ? 0.01 : 0,
                            .index_base = static_cast<int>(seed % 2),
                            .columns = is_symmetric(problem) ? 0 : matrix.columns};
      const Arrays<long, int> arrays(matrix.rows, options.index_base);
      const Result result = color(arrays.offsets, arrays.targets, options);
      const Recovery recovery(arrays.offsets, arrays.targets, result.colors(), options);
      EXPECT_EQ(recovery.forward() + recovery.reverse(), result.report().colors);
      if (problem == Problem::bicolor) {
        EXPECT_EQ(recovery.reverse(), result.row_colors());
      }
      for (Color c = 0; c < result.report().colors; ++c) {
        EXPECT_EQ(result.classes()[c].size(), result.report().class_sizes[c]);
        for (const Vertex v : result.classes()[c]) EXPECT_EQ(result.colors()[v], c);
      }
      std::vector<double> values(arrays.targets.size(), -1);
      recovery.recover(matrix.products(recovery), values);
      EXPECT_EQ(values, matrix.in_order());
    }
  }
}

TEST(Recovery, WorksFromC) {
  for (const Problem problem : kProblems) {
    const Matrix matrix(problem, 4);
    const Arrays<std::int32_t> arrays(matrix.rows);
    const auto rows = static_cast<std::int32_t>(matrix.rows.size());
    motley_options options{};
    options.problem = static_cast<int>(problem);
    options.threads = 1;
    options.columns = is_symmetric(problem) ? 0 : matrix.columns;
    std::vector<std::int32_t> colors(rows + matrix.columns);
    motley_report report;
    ASSERT_EQ(
        motley_color32(rows, arrays.offsets.data(), arrays.targets.data(), &options, colors.data(), &report),
        MOTLEY_OK);
    motley_recovery* recovery = nullptr;
    ASSERT_EQ(motley_recovery_create32(rows, arrays.offsets.data(), arrays.targets.data(), &options,
                                       colors.data(), &recovery),
              MOTLEY_OK);
    std::int32_t forward = 0, reverse = 0;
    EXPECT_EQ(motley_recovery_counts(recovery, &forward, &reverse), MOTLEY_OK);
    EXPECT_EQ(forward + reverse, report.colors);

    const Options same{
        .problem = problem, .threads = 1, .columns = static_cast<std::uint64_t>(options.columns)};
    const Recovery twin(arrays.offsets, arrays.targets, color(arrays.offsets, arrays.targets, same).colors(),
                        same);
    std::vector<double> seed(forward > 0 ? matrix.columns : rows), expected = seed,
                                                                   values(arrays.targets.size());
    twin.seed(0, expected);
    EXPECT_EQ(motley_recovery_seed(recovery, 0, seed.data()), MOTLEY_OK);
    EXPECT_EQ(seed, expected);
    EXPECT_EQ(motley_recovery_seed(recovery, -1, seed.data()), MOTLEY_BAD_INPUT);
    EXPECT_EQ(motley_recover(recovery, nullptr, values.data()), MOTLEY_BAD_INPUT);
    EXPECT_EQ(motley_recover(recovery, matrix.products(twin).data(), values.data()), MOTLEY_OK);
    EXPECT_EQ(values, matrix.in_order());
    motley_recovery_free(recovery);
  }
}

TEST(Recovery, RefusesColorsThatDoNotTellEveryEntry) {
  const Arrays<> square(with_diagonal(cycle(4)));
  const auto make = [&](Problem problem, const std::vector<Color>& colors) {
    return Recovery(square.offsets, square.targets, colors, {.problem = problem});
  };
  for (const Problem problem : {Problem::columns, Problem::rows, Problem::star, Problem::acyclic})
    expect_refusal([&] { make(problem, {0, 1, 0, 1}); }, "entry");
  expect_refusal([&] { make(Problem::star, {0, 1, 0}); }, "3");
  expect_refusal([&] { make(Problem::distance1, {0, 1, 0, 1}); }, "distance 1");
  std::vector<double> values(square.targets.size());
  expect_refusal([&] { make(Problem::star, {0, 1, 0, 2}).recover(std::vector<double>(11), values); }, "12");
}

}  // namespace
}  // namespace motley::test
