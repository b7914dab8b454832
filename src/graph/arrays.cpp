#include "graph/arrays.hpp"

namespace motley {

// Signed ids are read as unsigned ones, so a negative one is past them all.
GlobalId Arrays::id_count(std::size_t width) const {
  const GlobalId largest = ~GlobalId{0} >> (64 - 8 * width + (signed_ids ? 1 : 0));
  return std::min(columns, largest - index_base);
}

void Arrays::check_ids(Vertex begin, Vertex end) const {
  visit([&]<class OffsetType, class Id>(BasicLists<OffsetType, Id> each) {
    const auto count = static_cast<Id>(id_count(sizeof(Id)));
    const auto is_stray = [count, base = Id{index_base}](Id id) { return id - base >= count; };
    const auto first_stray = [&](Offset from, Offset to) {
      Id strays = 0;
      for (Offset at = from; at < to; ++at) strays |= is_stray(each.targets[at]) ? 1 : 0;
      return strays == 0 ? nullptr : std::find_if(each.targets + from, each.targets + to, is_stray);
    };
    for (const Id* stray :
         map_blocks(each.offsets[begin], Offset{each.offsets[end]}, first_stray, 4 * kGrain)) {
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

}  // namespace motley
