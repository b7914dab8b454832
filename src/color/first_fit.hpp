// First fit: the smallest code that no neighbor has. Every algorithm is a schedule over this.
//
// Other threads may be writing the codes, so they are read as relaxed atomics.
#pragma once

#include <bit>
#include <span>
#include <vector>

#include "base/parallel.hpp"
#include "color/colors.hpp"

namespace motley {

struct Fit {
  Code code;
  bool saw_uncolored;
};

// One for each thread. The code it returns may be too large for the width that it read.
class FirstFit {
 public:
  // Looks at a sorted list up to the first id of `bound` or more.
  template <class Id, class Narrow>
  Fit operator()(std::span<const Id> list, const Narrow* codes, Vertex bound = kNoVertex) {
    if (list.size() < kWord - 1) return in_word(list, codes, bound);
    return in_table(list, codes, bound);
  }

  // For rivals that are not one list: each(visit) calls visit(vertex) at most `most` times.
  template <class Narrow, class Each>
  Fit among(std::size_t most, const Narrow* codes, const Each& each) {
    std::uint8_t* taken = clean_table(most + 2);
    each([&](Vertex u) { taken[std::min<std::size_t>(load_relaxed(codes[u]), most + 1 + 1)] = 1; });
    return read_table();
  }

 private:
  static constexpr std::size_t kWord = 64;

  // A short list leaves a code below 64 free, so larger ones do not matter.
  template <class Id, class Narrow>
  static Fit in_word(std::span<const Id> list, const Narrow* codes, Vertex bound) {
    std::uint64_t taken = 0;
    for (const Id u : list) {
      if (u >= bound) break;
      const Code code = load_relaxed(codes[u]);
      taken |= std::uint64_t{code < kWord} << code % kWord;
    }
    return {static_cast<Code>(std::countr_one(taken | 1)), (taken & 1) != 0};
  }

  template <class Id, class Narrow>
  Fit in_table(std::span<const Id> list, const Narrow* codes, Vertex bound) {
    return among(list.size(), codes, [&](const auto& visit) {
      for (const Id u : list) {
        if (u >= bound) break;
        visit(static_cast<Vertex>(u));
      }
    });
  }

  std::uint8_t* clean_table(std::size_t last) {
    table_.assign(last + 1, 0);
    return table_.data();
  }
  Fit read_table() const {
    return {static_cast<Code>(std::find(table_.begin() + 1, table_.end(), 0) - table_.begin()),
            table_[0] != 0};
  }

  std::vector<std::uint8_t> table_;
};

}  // namespace motley
