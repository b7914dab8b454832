#include <gtest/gtest.h>

#include "base/hash.hpp"
#include "graph/shares.hpp"

namespace motley::test {
namespace {

// Empty and short rows, and one of 200,000 entries.
std::vector<Offset> uneven_offsets() {
  Random random(1);
  std::vector<Offset> offsets{0};
  for (Vertex row = 0; row < 60'000; ++row)
    offsets.push_back(offsets.back() + (row == 777 ? 200'000 : row > 50'000 ? 0 : random.below(40)));
  return offsets;
}

TEST(Shares, EachRowIsInOneAndTheirWorkIsEven) {
  const std::vector<Offset> offsets = uneven_offsets();
  const std::vector<Interval> wanted{
      {0, 0}, {1000, 30'000}, {30'001, 30'002}, {30'002, 30'002}, {40'000, 60'000}};
  for (const int threads : {1, 3, 16}) {
    const ThreadScope scope(threads);
    std::vector<int> visits(60'000);
    std::vector<Offset> work(threads);
    for_rows(Lists{offsets.data()}, wanted, [&](std::size_t share, Vertex begin, Vertex end) {
      work.at(share) += offsets[end] - offsets[begin] + 4 * (end - begin);
      for (Vertex row = begin; row < end; ++row) ++visits[row];
    });
    for (Vertex row = 0; row < visits.size(); ++row)
      ASSERT_EQ(visits[row], std::ranges::count_if(wanted, [=](Interval rows) { return rows.holds(row); }));
    EXPECT_LT(std::ranges::max(work) - std::ranges::min(work), 100U);
  }
}

TEST(Shares, AGiantIsLongForTheThreads) {
  const std::vector<Offset> offsets = uneven_offsets();
  EXPECT_TRUE(find_giants(Lists{offsets.data()}, {0, 60'000}, 2).empty());
  EXPECT_EQ(find_giants(Lists{offsets.data()}, {0, 60'000}, 8), std::vector<Vertex>{777});
  EXPECT_TRUE(find_giants(Lists{offsets.data()}, {778, 60'000}, 64).empty());
}

}  // namespace
}  // namespace motley::test
