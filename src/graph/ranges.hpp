#pragma once

#include <algorithm>
#include <vector>

#include "base/types.hpp"

namespace motley {

// Which rank holds which ids: rank r has [starts[r], starts[r + 1]), which may be empty.
struct Ranges {
  std::vector<GlobalId> starts{0, 0};

  static Ranges even(GlobalId total, int ranks) {
    Ranges ranges{std::vector<GlobalId>(ranks + 1)};
    for (int r = 0; r <= ranks; ++r) ranges.starts[r] = even_cut(total, ranks, r);
    return ranges;
  }

  GlobalId total() const { return starts.back(); }
  GlobalId first(int rank) const { return starts[rank]; }
  GlobalId last(int rank) const { return starts[rank + 1]; }
  GlobalId count(int rank) const { return last(rank) - first(rank); }
  int owner(GlobalId id) const {
    return static_cast<int>(std::upper_bound(starts.begin(), starts.end(), id) - starts.begin()) - 1;
  }
  bool operator==(const Ranges&) const = default;
};

}  // namespace motley
