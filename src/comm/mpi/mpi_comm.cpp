#include "comm/mpi/mpi_comm.hpp"

#include <algorithm>
#include <array>

#include "base/types.hpp"
#include "comm/mpi/neighbors.hpp"
#include "comm/mpi/waiting.hpp"

namespace motley {
namespace {

constexpr int kDataTag = 0;
constexpr int kEntryTag = 1;
constexpr int kScanTag = 2;

// A few sums ride along with the count of failed ranks, which is the last.
using Sums = std::array<std::uint64_t, 5>;

constexpr auto is_nonzero = [](std::byte byte) { return byte != std::byte{0}; };

class MpiComm final : public Comm {
 public:
  MpiComm(MPI_Comm comm, int rank, int size, std::size_t largest_piece)
      : Comm(rank, size), comm_(comm), largest_piece_(largest_piece), neighbors_(comm, largest_piece) {}
  ~MpiComm() override { MPI_Comm_free(&comm_); }

  std::uint64_t sum(std::uint64_t value, Place) override { return agree({value}, false)[0]; }

  void reduce(std::span<std::uint64_t> values, Reduction reduction, Place) override {
    if (Sums sums{}; reduction == Reduction::sum && values.size() < sums.size()) {
      std::copy(values.begin(), values.end(), sums.begin());
      std::copy_n(agree(sums, false).begin(), values.size(), values.begin());
      return;
    }
    barrier();
    // Signed values in the same order travel, so that nothing rests on an MPI's unsigned comparison.
    const std::uint64_t flip = reduction == Reduction::sum ? 0 : std::uint64_t{1} << 63;
    MPI_Op operation = reduction == Reduction::sum   ? MPI_SUM
                       : reduction == Reduction::min ? MPI_MIN
                                                     : MPI_MAX;
    for (std::uint64_t& value : values) value ^= flip;
    in_pieces(values, [&](std::uint64_t* data, int count) {
      complete(MPI_Allreduce, MPI_Iallreduce, MPI_IN_PLACE, data, count,
               flip != 0 ? MPI_INT64_T : MPI_UINT64_T, operation, comm_);
    });
    for (std::uint64_t& value : values) value ^= flip;
  }

  // By doubling, since MPI_Scan may be a chain through all ranks, or a message for each pair.
  void scan_bytes(std::span<std::byte> mine, std::span<std::byte> before, std::span<std::byte> room,
                  const Fold& fold, Place) override {
    barrier();
    const auto count = static_cast<int>(mine.size());
    for (int step = 1; step < size(); step *= 2) {
      const int to = rank() + step < size() ? rank() + step : MPI_PROC_NULL;
      const int from = rank() >= step ? rank() - step : MPI_PROC_NULL;
      MPI_Request sending = MPI_REQUEST_NULL;
      MPI_Isend(mine.data(), count, MPI_BYTE, to, kScanTag, comm_, &sending);
      receive(room.data(), count, MPI_BYTE, from, kScanTag, comm_);
      wait_for(sending);
      if (from == MPI_PROC_NULL) continue;
      fold(room.data(), mine.data());
      fold(room.data(), before.data());
    }
  }

  void broadcast_bytes(std::span<std::byte> bytes, int root, Place) override {
    barrier();
    in_pieces(bytes, [&](std::byte* data, int count) {
      complete(MPI_Bcast, MPI_Ibcast, data, count, MPI_BYTE, root, comm_);
    });
  }

  void gather_bytes(std::span<const std::byte> mine, std::span<std::byte> all, Place) override {
    barrier();
    const int count = static_cast<int>(mine.size());
    complete(MPI_Allgather, MPI_Iallgather, mine.data(), count, MPI_BYTE, all.data(), count, MPI_BYTE, comm_);
  }

  // Most entries are zero, since a rank talks to few others, and MPI_Alltoall may send a message
  // for each. So ranks first learn how many will write to them, and only nonzero entries travel.
  void transpose_bytes(std::span<const std::byte> mine, std::span<std::byte> theirs, Place) override {
    std::vector<std::byte> value(mine.size() / size());
    const auto count = static_cast<int>(value.size());
    std::vector<int> readers;
    for (auto at = mine.begin(); (at = std::find_if(at, mine.end(), is_nonzero)) != mine.end();) {
      readers.push_back(static_cast<int>((at - mine.begin()) / count));
      at = mine.begin() + (readers.back() + 1) * value.size();
    }
    std::vector<int> writers(size());
    for (const int r : readers) writers[r] = 1;
    MpiTransfers sends(readers.size());
    barrier();
    complete(MPI_Allreduce, MPI_Iallreduce, MPI_IN_PLACE, writers.data(), size(), MPI_INT, MPI_SUM, comm_);
    for (const int r : readers)
      MPI_Isend(&mine[r * value.size()], count, MPI_BYTE, r, kEntryTag, comm_, sends.add());
    for (int i = 0; i < writers[rank()]; ++i) {
      const MPI_Status status = receive(value.data(), count, MPI_BYTE, MPI_ANY_SOURCE, kEntryTag, comm_);
      std::copy(value.begin(), value.end(), &theirs[status.MPI_SOURCE * value.size()]);
    }
  }

  std::unique_ptr<Transfers> start(std::span<const Send> sends, std::span<const Receive> receives,
                                   Place) override {
    std::size_t pieces = 0;
    for (const Send& send : sends) pieces += divide_up(send.bytes.size(), largest_piece_);
    for (const Receive& receive : receives) pieces += divide_up(receive.bytes.size(), largest_piece_);
    auto transfers = std::make_unique<MpiTransfers>(pieces);
    barrier();  // nothing allocates from here on, so every rank posts all of its messages
    for (const Receive& receive : receives) {
      in_pieces(receive.bytes, [&](std::byte* data, int count) {
        MPI_Irecv(data, count, MPI_BYTE, receive.rank, kDataTag, comm_, transfers->add());
      });
    }
    for (const Send& send : sends) {
      in_pieces(send.bytes, [&](const std::byte* data, int count) {
        MPI_Isend(data, count, MPI_BYTE, send.rank, kDataTag, comm_, transfers->add());
      });
      if (send.rank != rank()) count_sent(send.bytes.size());
    }
    return transfers;
  }

  void meet(std::span<const int> ranks, Place) override {
    neighbors_.meet(ranks, [this] { barrier(); });
  }

  std::unique_ptr<Transfers> exchange(std::span<const Send> sends, const MakeRoom& make_room,
                                      Place) override {
    std::unique_ptr<Transfers> transfers = neighbors_.exchange(sends, make_room);
    if (transfers == nullptr) agree({}, true);
    for (const Send& send : sends) count_sent(sizeof(std::uint64_t) + send.bytes.size());
    return transfers;
  }

  [[noreturn]] void fail(const Error& error) override {
    try {
      if (!agreed_error_) agree({}, true, &error);
    } catch (...) {
      agreed_error_ = false;
      throw;
    }
    agreed_error_ = false;
    throw error;
  }

 private:
  template <class T, class Move>
  void in_pieces(std::span<T> items, const Move& move) const {
    const std::size_t step = std::max<std::size_t>(largest_piece_ / sizeof(T), 1);
    for (std::size_t at = 0; at < items.size(); at += step) {
      move(items.data() + at, static_cast<int>(std::min(step, items.size() - at)));
    }
  }

  Sums agree(Sums sums, bool failed, const Error* mine = nullptr) {
    if (failed) neighbors_.announce_failure();
    sums.back() = failed ? 1 : 0;
    complete(MPI_Allreduce, MPI_Iallreduce, MPI_IN_PLACE, sums.data(), sums.size(), MPI_UINT64_T, MPI_SUM,
             comm_);
    if (sums.back() == 0) return sums;
    neighbors_.recover();
    throw_first_error(mine);
  }

  [[noreturn]] void throw_first_error(const Error* mine) {
    int first = mine != nullptr ? rank() : size();
    complete(MPI_Allreduce, MPI_Iallreduce, MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm_);
    // A fixed size, since memory may be what ran out.
    struct {
      Failure failure;
      std::array<char, 8192> text;
    } shared{};
    if (mine != nullptr) {
      shared.failure = mine->failure();
      std::string_view(mine->what()).copy(shared.text.data(), shared.text.size() - 1);
    }
    complete(MPI_Bcast, MPI_Ibcast, &shared, sizeof shared, MPI_BYTE, first, comm_);
    agreed_error_ = true;
    throw Error(shared.failure, shared.text.data());
  }

  MPI_Comm comm_;
  std::size_t largest_piece_;
  MpiNeighbors neighbors_;
  bool agreed_error_ = false;  // the error now unwinding is known to all ranks
};

}  // namespace

std::unique_ptr<Comm> make_mpi_comm(MPI_Comm parent, std::size_t largest_piece) {
  MPI_Comm comm = MPI_COMM_NULL;
  int rank = 0;
  int size = 0;
  if (complete(MPI_Comm_dup, MPI_Comm_idup, parent, &comm) != MPI_SUCCESS)
    throw machine_failure("cannot copy the MPI communicator");
  // A failed MPI call leaves the ranks no way to agree, so only ending the job keeps it from hanging.
  MPI_Comm_set_errhandler(comm, MPI_ERRORS_ARE_FATAL);
  MPI_Comm_rank(comm, &rank);
  MPI_Comm_size(comm, &size);
  return std::make_unique<MpiComm>(comm, rank, size, largest_piece);
}

}  // namespace motley
