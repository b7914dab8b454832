#pragma once

#include "comm/comm.hpp"

namespace motley::test {

// Ranks that compare where they are before each call. If two differ, all throw an error that names both
// places, where they would otherwise hang or mix up their messages.
class CheckedComm final : public Comm {
 public:
  explicit CheckedComm(Comm& ranks) : Comm(ranks.rank(), ranks.size()), ranks_(ranks) {}

  std::uint64_t sum(std::uint64_t value, Place place) override { return at(place).sum(value); }
  void reduce(std::span<std::uint64_t> values, Reduction reduction, Place place) override {
    at(place).reduce(values, reduction);
  }
  void scan_bytes(std::span<std::byte> mine, std::span<std::byte> before, std::span<std::byte> room,
                  const Fold& fold, Place place) override {
    at(place).scan_bytes(mine, before, room, fold);
  }
  void broadcast_bytes(std::span<std::byte> bytes, int root, Place place) override {
    at(place).broadcast_bytes(bytes, root);
  }
  void gather_bytes(std::span<const std::byte> mine, std::span<std::byte> all, Place place) override {
    at(place).gather_bytes(mine, all);
  }
  void transpose_bytes(std::span<const std::byte> mine, std::span<std::byte> theirs, Place place) override {
    at(place).transpose_bytes(mine, theirs);
  }
  std::unique_ptr<Transfers> start(std::span<const Send> sends, std::span<const Receive> receives,
                                   Place place) override {
    return counted(at(place).start(sends, receives));
  }
  void meet(std::span<const int> neighbors, Place place) override { at(place).meet(neighbors); }
  std::unique_ptr<Transfers> exchange(std::span<const Send> sends, const MakeRoom& make_room,
                                      Place place) override {
    return counted(at(place).exchange(sends, make_room));
  }
  [[noreturn]] void fail(const Error& error) override;

 private:
  Comm& at(Place place);
  std::unique_ptr<Transfers> counted(std::unique_ptr<Transfers> transfers);

  Comm& ranks_;
  std::uint64_t known_bytes_ = ranks_.bytes_sent();
};

}  // namespace motley::test
