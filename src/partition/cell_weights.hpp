// The weighted graph of the cells, as each rank knows a part of it.
#pragma once

#include "partition/cells.hpp"

namespace motley {

// An edge between two cells of a group. One from a cell to itself holds the cell's work.
struct CellEdge {
  static constexpr int kCellBits = 22;

  std::uint64_t key;
  std::uint64_t weight;

  static std::uint64_t key_of(Part group, Cell one, Cell other) {
    return (std::uint64_t{group} << kCellBits | std::min(one, other)) << kCellBits | std::max(one, other);
  }
  std::uint64_t key_of_low() const { return key_of(group(), low(), low()); }
  std::uint64_t key_of_high() const { return key_of(group(), high(), high()); }
  bool is_cell() const { return low() == high(); }
  Part group() const { return key >> 2 * kCellBits; }
  Cell low() const { return (key >> kCellBits) % (1U << kCellBits); }
  Cell high() const { return key % (1U << kCellBits); }
};

// Weights by key, in open addressing.
class CellWeights {
 public:
  std::uint64_t& operator[](std::uint64_t key) {
    CellEdge& slot = slots_[find(key)];
    if (slot.key == key) return slot.weight;
    if (2 * ++count_ > slots_.size()) {
      for (const CellEdge& edge :
           std::exchange(slots_, std::vector<CellEdge>(4 * slots_.size(), {kFree, 0}))) {
        if (edge.key != kFree) slots_[find(edge.key)] = edge;
      }
    }
    return (slots_[find(key)] = {key, 0}).weight;
  }
  std::uint64_t at(std::uint64_t key) const { return slots_[find(key)].weight; }

  std::vector<CellEdge> sorted() const {
    std::vector<CellEdge> all;
    std::copy_if(slots_.begin(), slots_.end(), std::back_inserter(all),
                 [](const CellEdge& e) { return e.key != kFree; });
    std::sort(all.begin(), all.end(), [](const CellEdge& a, const CellEdge& b) { return a.key < b.key; });
    return all;
  }

 private:
  static constexpr std::uint64_t kFree = ~std::uint64_t{0};

  std::size_t find(std::uint64_t key) const {
    std::size_t at = key * 0x9e3779b97f4a7c15 >> 32;
    for (; slots_[at &= slots_.size() - 1].key != key && slots_[at].key != kFree;) ++at;
    return at;
  }

  std::vector<CellEdge> slots_ = std::vector<CellEdge>(1024, {kFree, 0});
  std::size_t count_ = 0;
};

}  // namespace motley
