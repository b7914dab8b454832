#pragma once

#include "base/types.hpp"

namespace motley {

// What gets the colors: the vertices of a graph, or one side of a matrix. Both are numbered as for the
// columns.
enum class Side { vertices, columns, rows, both };

// The numbering of a matrix's bipartite graph. The side to be colored (columns, say) and the other
// side are interleaved in proportion, each in its own order. So a banded matrix has nearby ids, and
// a block of ids holds both kinds.
//
// The share of colored ids is a fixed-point fraction, which makes telling the kinds apart one multiplication.
class Sides {
 public:
  constexpr Sides(GlobalId colored, GlobalId others)
      : colored_(colored),
        others_(others),
        share_(colored == 0 ? 0 : static_cast<std::uint64_t>((Wide{colored} * kOne - 1) / total() + 1)) {}

  static constexpr Sides of(Side side, GlobalId rows, GlobalId columns) {
    return side == Side::rows ? Sides(rows, columns) : Sides(columns, rows);
  }

  constexpr GlobalId colored() const { return colored_; }
  constexpr GlobalId others() const { return others_; }
  constexpr GlobalId total() const { return colored_ + others_; }

  constexpr bool is_colored(GlobalId id) const { return (id * share_) % kOne + share_ >= kOne; }

  // How many of each kind lie below `id`; for the kind of `id` itself, that is its index.
  constexpr GlobalId colored_before(GlobalId id) const {
    return static_cast<GlobalId>(Wide{id} * share_ / kOne);
  }
  constexpr GlobalId others_before(GlobalId id) const { return id - colored_before(id); }

  // The ids of the vertices with this index on each side. These divide, so they are slower.
  constexpr GlobalId colored_id(GlobalId index) const {
    return static_cast<GlobalId>((Wide{index + 1} * kOne - 1) / share_);
  }
  constexpr GlobalId other_id(GlobalId index) const {
    return static_cast<GlobalId>(Wide{index} * kOne / (kOne - share_));
  }

 private:
  using Wide = __uint128_t;
  static constexpr std::uint64_t kOne = std::uint64_t{1} << 63;

  GlobalId colored_;
  GlobalId others_;
  std::uint64_t share_;
};

}  // namespace motley
