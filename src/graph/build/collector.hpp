#pragma once

#include "graph/build/strips.hpp"

namespace motley {

// Takes a graph's edges as they are read. Most files list one triangle of the matrix in order;
// that goes straight into half of the lists, which then grow in place. So little more memory is ever touched
// than the result needs. At the first edge out of order, all become plain pairs.
class EdgeCollector {
 public:
  // Only plain pairs keep their direction, which a matrix's columns and rows need.
  // One rank alone gets the whole file, and so one strip.
  EdgeCollector(bool may_sort, bool alone) : sorted_(may_sort), alone_(alone) {}
  EdgeCollector(PairPile pairs) : pairs_(std::move(pairs)) {}

  std::uint64_t size() const { return sorted_ ? entries_ + loops_ : pairs_.size(); }
  void append(std::span<const PairList> lists);

  PairPile take_pairs();

  // Collective.
  Built build(Comm& comm, GlobalId vertices);

 private:
  template <Half half>
  bool append_sorted(std::span<const PairList> lists);
  void close_rows(std::size_t rows);

  PairPile pairs_;
  bool sorted_ = false;
  bool alone_ = true;
  Triangle triangle_;
  std::size_t lists_ = 0;  // that have begun
  std::uint64_t entries_ = 0;
  std::uint64_t loops_ = 0;
};

}  // namespace motley
