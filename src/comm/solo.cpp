#include <algorithm>

#include "comm/comm.hpp"

namespace motley {
namespace {

class Solo final : public Comm {
 public:
  Solo() : Comm(0, 1) {}

  std::uint64_t sum(std::uint64_t value) override { return value; }
  void reduce(std::span<std::uint64_t>, Reduction) override {}
  std::uint64_t sum_before(std::uint64_t) override { return 0; }
  void broadcast_bytes(std::span<std::byte>, int) override {}
  void gather_bytes(std::span<const std::byte> mine, std::span<std::byte> all) override {
    std::copy(mine.begin(), mine.end(), all.begin());
  }
  std::vector<std::uint64_t> transpose(std::span<const std::uint64_t> values) override {
    return {values.begin(), values.end()};
  }
  std::unique_ptr<Transfers> start(std::span<const Send> sends, std::span<const Receive> receives) override {
    if (!sends.empty() && !receives.empty()) gather_bytes(sends[0].bytes, receives[0].bytes);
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
