// Messages past MPI's int counts travel in pieces; a tiny limit stands in for 2^30 bytes.
#include <gtest/gtest.h>

#include "comm/collectives.hpp"
#include "comm/mpi/mpi_comm.hpp"

namespace motley {
namespace {

std::vector<std::uint64_t> numbers(std::size_t count, std::uint64_t first) {
  std::vector<std::uint64_t> all(count);
  std::iota(all.begin(), all.end(), first);
  return all;
}

TEST(PiecesOnRanks, ArriveWholeAndInOrder) {
  int started = 0;
  MPI_Initialized(&started);
  if (started == 0) GTEST_SKIP() << "needs mpirun";
  for (const std::size_t limit : {1, 7, 64}) {
    const std::unique_ptr<Comm> comm = make_mpi_comm(MPI_COMM_WORLD, limit);
    const int rank = comm->rank();
    std::vector<std::vector<std::uint64_t>> boxes(comm->size());
    for (int r = 0; r < comm->size(); ++r) boxes[r] = numbers(7 * r + rank, 100 * rank);
    const Inbox<std::uint64_t> inbox = route(*comm, boxes);
    for (int r = 0; r < comm->size(); ++r) {
      EXPECT_EQ(std::vector(inbox.from(r).begin(), inbox.from(r).end()), numbers(7 * rank + r, 100 * r));
    }
    std::vector<std::uint64_t> values = numbers(rank == 0 ? 21 : 0, 5);
    broadcast_items(*comm, values);
    EXPECT_EQ(values, numbers(21, 5));
    values = numbers(21, rank);
    comm->reduce(values, Reduction::max);
    EXPECT_EQ(values, numbers(21, comm->size() - 1));
  }
}

}  // namespace
}  // namespace motley
