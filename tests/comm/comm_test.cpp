#include <gtest/gtest.h>

#include "comm/collectives.hpp"
#include "support/world.hpp"

namespace motley {
namespace {

TEST(CommOnRanks, Reduces) {
  Comm& comm = test::world();
  const std::uint64_t rank = comm.rank();
  const std::uint64_t size = comm.size();
  EXPECT_EQ(comm.sum(rank + 1), size * (size + 1) / 2);
  EXPECT_EQ(comm.sum_before(3), 3 * rank);
  EXPECT_EQ(comm.max(rank == 0 ? ~std::uint64_t{0} : rank), ~std::uint64_t{0});
  EXPECT_EQ(comm.min(rank == 0 ? 5 : ~rank), 5U);
  EXPECT_EQ(gather_all(comm, rank).back(), size - 1);
}

TEST(CommOnRanks, RoutesBoxesOfAnySize) {
  Comm& comm = test::world();
  std::vector<std::vector<int>> boxes(comm.size());
  for (int r = 0; r < comm.size(); ++r) boxes[r].assign(r + comm.rank(), 10 * comm.rank() + r);
  const Inbox<int> inbox = route(comm, boxes);
  for (int r = 0; r < comm.size(); ++r) {
    EXPECT_EQ(std::vector(inbox.from(r).begin(), inbox.from(r).end()),
              std::vector(r + comm.rank(), 10 * r + comm.rank()));
  }
}

TEST(CommOnRanks, OneRanksErrorReachesAllAndLeavesThemUsable) {
  Comm& comm = test::world();
  for (int culprit = 0; culprit < comm.size(); ++culprit) {
    std::string message;
    try {
      together(comm, [&] {
        if (comm.rank() >= culprit) throw bad_input("rank {}", comm.rank());
        gather_all(comm, 1);
      });
    } catch (const Error& error) {
      message = error.what();
    }
    EXPECT_EQ(message, fmt::format("rank {}", culprit));
  }
}

}  // namespace
}  // namespace motley
