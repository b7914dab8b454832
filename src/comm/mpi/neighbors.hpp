// Messages between neighbors, which no other rank hears of.
//
// An exchange begins with the sizes, and a short message travels with its size. A rank that has failed sends
// kFailed to all its neighbors in place of its next size, so none waits for it: each finishes with its other
// neighbors, and then fails too.
#pragma once

#include <mpi.h>

#include <array>
#include <map>

#include "base/buffer.hpp"
#include "comm/comm.hpp"

namespace motley {

class MpiTransfers final : public Transfers {
 public:
  explicit MpiTransfers(std::size_t most) { requests_.reserve(most); }
  ~MpiTransfers() override { finish(); }
  void wait() override { finish(); }
  MPI_Request* add() { return &requests_.emplace_back(MPI_REQUEST_NULL); }

 private:
  void finish();

  std::vector<MPI_Request> requests_;
};

class MpiNeighbors {
 public:
  MpiNeighbors(MPI_Comm comm, std::size_t largest_piece)
      : comm_(comm), piece_(std::min(largest_piece, kLongestPiece)) {}

  // They count as neighbors only once agree() has returned, and so on both sides or on neither.
  void meet(std::span<const int> ranks, const std::function<void()>& agree);

  // Null if a neighbor has failed.
  std::unique_ptr<Transfers> exchange(std::span<const Send> sends, const Comm::MakeRoom& make_room);

  // Before a failed rank joins the agreement, and on every rank after one that found a failure. Neither
  // allocates.
  void announce_failure();
  void recover();

 private:
  // Messages travel in pieces, so that a rank with no memory for one can still take it in and drop it.
  static constexpr std::size_t kLongestPiece = std::size_t{1} << 18;

  // MPIs commonly send this much without asking the receiver first.
  static constexpr std::size_t kLongestShort = 1000;

  struct Opening {
    std::uint64_t size = 0;
    std::array<std::byte, kLongestShort> bytes;
  };

  bool is_short(std::uint64_t size) const { return size <= std::min(kLongestShort, piece_); }

  struct Peer {
    Opening told;
    Opening heard;
    MPI_Request telling = MPI_REQUEST_NULL;
    MPI_Request hearing = MPI_REQUEST_NULL;
    MPI_Request announcing = MPI_REQUEST_NULL;
  };

  MPI_Comm comm_;
  std::size_t piece_;
  std::map<int, Peer> peers_;
  Buffer<std::byte> dropped_;
  bool announced_ = false;
};

}  // namespace motley
