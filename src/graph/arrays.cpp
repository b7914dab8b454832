#include "graph/arrays.hpp"

#include <array>

namespace motley {
namespace {

// How many ids are columns. Signed ids are read as unsigned ones, so a negative one is past them all.
template <class Id>
GlobalId id_count(const Arrays& arrays) {
  const GlobalId largest = std::numeric_limits<Id>::max() >> (arrays.signed_ids ? 1 : 0);
  return std::min(arrays.columns, largest - arrays.index_base);
}

enum Sum { kFalls, kSkew, kLower, kLoops, kSums };
using Sums = std::array<std::uint64_t, kSums>;

constexpr std::uint64_t scatter(std::uint64_t id) {
  const std::uint64_t product = (id + 1) * 0x9e3779b97f4a7c15;
  return product ^ product >> 32;
}

// With x = scatter(), an entry adds x(v) x(u) (x(u) - x(v)) to the skew, and its mirror image takes that
// away.
template <class AnyList>
Sums inspect_rows(AnyList lists, Vertex begin, Vertex end, GlobalId first_id) {
  Sums sums{};
  for (Vertex row = begin; row < end; ++row) {
    const GlobalId v = first_id + row;
    GlobalId least = 0;
    std::uint64_t plain = 0;
    std::uint64_t squares = 0;
    for (const GlobalId u : lists[row]) {
      sums[kFalls] += u < least ? 1 : 0;
      sums[kLower] += u < v ? 1 : 0;
      sums[kLoops] += u == v ? 1 : 0;
      least = u + 1;
      plain += scatter(u);
      squares += scatter(u) * scatter(u);
    }
    sums[kSkew] += scatter(v) * (squares - scatter(v) * plain);
  }
  return sums;
}

}  // namespace

void Arrays::check_ids() const {
  visit([&]<class OffsetType, class Id>(BasicLists<OffsetType, Id> each) {
    const auto count = static_cast<Id>(id_count<Id>(*this));
    const auto is_stray = [count, base = Id{index_base}](Id id) { return id - base >= count; };
    const auto first_stray = [&](Offset begin, Offset end) {
      Id strays = 0;
      for (Offset at = begin; at < end; ++at) strays |= is_stray(each.targets[at]) ? 1 : 0;
      return strays == 0 ? nullptr : std::find_if(each.targets + begin, each.targets + end, is_stray);
    };
    for (const Id* stray : map_blocks(index_base, entries() + index_base, first_stray, 4 * kGrain)) {
      if (stray == nullptr) continue;
      const auto at = static_cast<Offset>(stray - each.targets);
      const auto row = std::upper_bound(each.offsets, each.offsets + rows, at) - each.offsets - 1;
      throw bad_input(
          "row {} has the target {}, but ids go from {} to {}", first_row + row + index_base,
          signed_ids ? std::to_string(static_cast<std::make_signed_t<Id>>(*stray)) : std::to_string(*stray),
          index_base, static_cast<std::int64_t>(columns + index_base) - 1);
    }
  });
}

Inspection inspect(Comm& comm, const Arrays& arrays) {
  arrays.check_ids();
  const auto run = [&](Vertex begin, Vertex end) {
    return arrays.visit(
        [&](auto lists) { return inspect_rows(lists, begin, end, arrays.first_row + arrays.index_base); });
  };
  Sums sums{};
  for (const Sums& part : map_blocks(0, arrays.rows, run, kListGrain))
    std::transform(part.begin(), part.end(), sums.begin(), sums.begin(), std::plus());
  comm.reduce(sums, Reduction::sum);
  return {sums[kFalls] == 0, sums[kSkew] == 0, sums[kLower],
          comm.sum(arrays.entries()) - sums[kLower] - sums[kLoops], sums[kLoops]};
}

}  // namespace motley
