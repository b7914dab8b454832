#include <algorithm>

#include "comm/comm.hpp"

namespace motley {
namespace {

class Solo final : public Comm {
 public:
  Solo() : Comm(0, 1) {}

  std::uint64_t sum(std::uint64_t value, Place) override { return value; }
  void reduce(std::span<std::uint64_t>, Reduction, Place) override {}
  void scan_bytes(std::span<std::byte>, std::span<std::byte>, std::span<std::byte>, const Fold&,
                  Place) override {}
  void broadcast_bytes(std::span<std::byte>, int, Place) override {}
  void gather_bytes(std::span<const std::byte> mine, std::span<std::byte> all, Place) override {
    std::copy(mine.begin(), mine.end(), all.begin());
  }
  void transpose_bytes(std::span<const std::byte> mine, std::span<std::byte> theirs, Place) override {
    gather_bytes(mine, theirs, {});
  }
  std::unique_ptr<Transfers> start(std::span<const Send> sends, std::span<const Receive> receives,
                                   Place) override {
    for (std::size_t i = 0; i < sends.size(); ++i) gather_bytes(sends[i].bytes, receives[i].bytes, {});
    return std::make_unique<Transfers>();
  }
  void meet(std::span<const int>, Place) override {}
  std::unique_ptr<Transfers> exchange(std::span<const Send>, const MakeRoom& make_room, Place) override {
    make_room({});
    return std::make_unique<Transfers>();
  }
  [[noreturn]] void fail(const Error& error) override { throw error; }
};

}  // namespace

Comm& solo() {
  static Solo one;
  return one;
}

}  // namespace motley
