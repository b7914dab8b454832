// Pairs of ids as a reader or generator yields them, before they are lists.
#pragma once

#include <variant>
#include <vector>

#include "base/buffer.hpp"

namespace motley {

template <class Id>
struct Pair {
  Id from;
  Id to;
};

using WidePair = Pair<GlobalId>;
using PairList = std::vector<WidePair>;

// The least and the greatest `from`, of at least one pair.
template <class Id>
std::pair<Id, Id> extremes_of(std::span<const Pair<Id>> pairs) {
  Id low = pairs[0].from;
  Id high = low;
  for (const Pair<Id>& pair : pairs) {
    low = std::min(low, pair.from);
    high = std::max(high, pair.from);
  }
  return {low, high};
}

// Pairs in the order they came. They take 8 bytes each until an id needs more than 32 bits.
class PairPile {
 public:
  PairPile() = default;
  template <class Id>
  explicit PairPile(Buffer<Pair<Id>> pairs) : size_(pairs.size()), pairs_(std::move(pairs)) {}

  std::size_t size() const { return size_; }

  // Copies the lists, in order and on all threads.
  void append(std::span<const PairList> lists);

  // Calls body(span of pairs), which may change them.
  template <class Body>
  void visit(const Body& body) {
    std::visit([&](auto& pairs) { body(std::span(pairs.data(), size_)); }, pairs_);
  }

  // Empties the pile. Each id must fit in Id.
  template <class Id>
  Buffer<Pair<Id>> take();

 private:
  std::size_t size_ = 0;
  std::variant<Buffer<Pair<std::uint32_t>>, Buffer<WidePair>> pairs_;
};

}  // namespace motley
