// The distinct ids that a rank's lists name outside its own range, and the position of each among them.
//
// Where they are dense, a bitmap with running counts answers in one read. Where it would outweigh
// the ids themselves they are sorted instead, so memory never follows the size of the whole graph.
#pragma once

#include <algorithm>
#include <bit>

#include "base/parallel.hpp"

namespace motley {

class GhostIndex {
 public:
  // ids_of(i, add) calls add(id) for each id of item i. There are `mentions` in all, within [low, high).
  template <class IdsOf>
  GhostIndex(std::size_t items, const IdsOf& ids_of, std::uint64_t mentions, GlobalId low, GlobalId high)
      : low_(low) {
    if (mentions == 0) return;
    if ((high - low) / kWordBits <= mentions / 2) {
      words_ = Buffer<Word>::zeroed(divide_up(high - low, kWordBits));
      for_each_index(0, items, [&](std::size_t i) { ids_of(i, [&](GlobalId id) { mark(id); }); });
      count_marks();
    } else {
      const auto list = [&](std::size_t i, std::vector<GlobalId>& out) {
        ids_of(i, [&](GlobalId id) { out.push_back(id); });
      };
      sort_ids(collect<GlobalId>(0, items, list));
    }
  }

  // Ascending.
  const Buffer<GlobalId>& ids() const { return ids_; }
  Buffer<GlobalId> take_ids() { return std::move(ids_); }

  // `id` must be one of ids().
  Vertex position(GlobalId id) const {
    const GlobalId at = id - low_;
    if (!words_.empty()) {
      const Word& word = words_[at / kWordBits];
      return word.before + count_bits(word.bits & ((std::uint32_t{1} << at % kWordBits) - 1));
    }
    const Vertex* bucket = &bucket_starts_[at >> bucket_shift_];
    return std::lower_bound(ids_.data() + bucket[0], ids_.data() + bucket[1], id) - ids_.data();
  }

 private:
  static constexpr GlobalId kWordBits = 32;
  struct Word {
    std::uint32_t bits;
    Vertex before;
  };

  // Plain x86-64 has no instruction for this, and std::popcount there is a function call.
  static Vertex count_bits(std::uint32_t x) {
    x -= (x >> 1) & 0x55555555;
    x = (x & 0x33333333) + ((x >> 2) & 0x33333333);
    return ((x + (x >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24;
  }

  void mark(GlobalId id) {
    std::uint32_t& bits = words_[(id - low_) / kWordBits].bits;
    const std::uint32_t bit = std::uint32_t{1} << (id - low_) % kWordBits;
    if ((load_relaxed(bits) & bit) == 0) __atomic_fetch_or(&bits, bit, __ATOMIC_RELAXED);
  }

  void count_marks();
  void sort_ids(std::vector<GlobalId> mentioned);

  GlobalId low_;
  Buffer<GlobalId> ids_;
  Buffer<Word> words_;
  std::vector<Vertex> bucket_starts_;  // where the ids with the same high bits begin
  int bucket_shift_ = 0;
};

}  // namespace motley
