#include <algorithm>

#include "comm/comm.hpp"

namespace motley {
namespace {

class Solo final : public Comm {
 public:
  Solo() : Comm(0, 1) {}

  std::uint64_t sum(std::uint64_t value) override { return value; }
  void reduce(std::span<std::uint64_t>, Reduction) override {}
  void scan_bytes(std::span<std::byte>, std::span<std::byte>, std::span<std::byte>, const Fold&) override {}
  void broadcast_bytes(std::span<std::byte>, int) override {}
  void gather_bytes(std::span<const std::byte> mine, std::span<std::byte> all) override {
    std::copy(mine.begin(), mine.end(), all.begin());
  }
  void transpose_bytes(std::span<const std::byte> mine, std::span<std::byte> theirs) override {
    gather_bytes(mine, theirs);
  }
  std::unique_ptr<Transfers> start(std::span<const Send> sends, std::span<const Receive> receives) override {
    for (std::size_t i = 0; i < sends.size(); ++i) gather_bytes(sends[i].bytes, receives[i].bytes);
    return std::make_unique<Transfers>();
  }
  void meet(std::span<const int>) override {}
  std::unique_ptr<Transfers> exchange(std::span<const Send>, const MakeRoom& make_room) override {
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
