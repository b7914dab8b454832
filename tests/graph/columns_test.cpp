#include <gtest/gtest.h>

#include "api/arrays.hpp"
#include "graph/build/column_sorts.hpp"

namespace motley::test {
namespace {

// Some rows are empty, and one column is dense.
Graph random_matrix(Vertex rows, Vertex columns, Vertex longest) {
  Random random(rows);
  Graph matrix(rows);
  for (std::vector<Vertex>& row : matrix) {
    row.resize(random.below(longest + 1));
    for (Vertex& id : row)
      id = random.below(8) == 0 ? columns - 1 : static_cast<Vertex>(random.below(columns));
    std::sort(row.begin(), row.end());
    row.erase(std::unique(row.begin(), row.end()), row.end());
  }
  return matrix;
}

template <class Id>
motley::Arrays view_of(const Arrays<Id>& given, Vertex columns, Vertex base) {
  return {.lists = BasicLists<Id, Id>{given.offsets.data(), given.targets.data() - base},
          .rows = static_cast<Vertex>(given.offsets.size() - 1),
          .columns = columns,
          .index_base = base};
}

// Two threads have room for all their counters.
template <class Id>
SortedEntries<Id> sort_on_two(const motley::Arrays& matrix) {
  const ThreadScope threads(2);
  std::optional<SortedEntries<Id>> sorted = sort_near_entries<Id>(matrix);
  return sorted ? std::move(*sorted) : SortedEntries<Id>();
}

template <class Id>
void expect_transpose(const Graph& matrix, Vertex columns, Vertex base, bool ascends) {
  Graph transpose(columns);
  for (Vertex row = 0; row < matrix.size(); ++row) {
    for (const Vertex id : matrix[row]) transpose[id].push_back(row);
  }
  const Arrays<Id, Vertex> expected(transpose, base);
  const Arrays<Id> given(matrix, base);
  for (const auto sort : {sort_on_two<Id>, sort_scattered_entries<Id>}) {
    const ThreadScope threads(3);
    const SortedEntries<Id> sorted = sort(view_of(given, columns, base));
    EXPECT_EQ(sorted.rows_ascend, ascends);
    ASSERT_TRUE(std::ranges::equal(sorted.offsets, expected.offsets));
    EXPECT_TRUE(std::equal(expected.targets.begin(), expected.targets.end(), sorted.rows.begin() + base));
  }
}

TEST(Columns, BothSortsGiveTheTranspose) {
  for (const Vertex columns : {2, 4095, 4096, 4097, 30000}) {
    Graph matrix = random_matrix(20000, columns, 12);
    expect_transpose<Vertex>(matrix, columns, 0, true);
    expect_transpose<GlobalId>(matrix, columns, 1, true);
    matrix.back() = {1, 1};
    expect_transpose<Vertex>(matrix, columns, 1, false);
    expect_transpose<GlobalId>(shuffled_lists(matrix), columns, 0, false);
  }
}

TEST(Columns, ManyThreadsTakeCountersOnlyForNearIds) {
  const ThreadScope threads(12);
  const Arrays<Vertex> near(band(90'000, 2, 0.7, 1));
  const std::optional sorted = sort_near_entries<Vertex>(view_of(near, 90'000, 0));
  EXPECT_TRUE(sorted && std::equal(near.targets.begin(), near.targets.end(), sorted->rows.begin()));
  const Arrays<Vertex> scattered(random_matrix(90'000, 90'000, 6));
  EXPECT_FALSE(sort_near_entries<Vertex>(view_of(scattered, 90'000, 0)));
}

TEST(Columns, RowsKeepTheBitsThatAWordHasNoRoomFor) {
  expect_transpose<Vertex>(random_matrix((1 << 20) + 5000, 200000, 1), 200000, 1, true);
}

TEST(Columns, BothSortsNameTheRowOfABadId) {
  for (const int id : {0, 1001, 1023}) {
    Arrays<Vertex> given(random_matrix(20000, 1000, 12), 1);
    given.targets.push_back(id);
    ++given.offsets.back();
    for (const auto sort : {sort_on_two<Vertex>, sort_scattered_entries<Vertex>})
      expect_refusal([&] { sort(view_of(given, 1000, 1)); },
                     "row 20000 has the target " + std::to_string(id));
  }
}

}  // namespace
}  // namespace motley::test
