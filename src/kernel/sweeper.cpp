#include "kernel/sweeper.hpp"

#include "kernel/sweep.hpp"

namespace motley {

Sweeper::Sweeper(const Shard& shard, Colors& colors, Vertex floor)
    : shard_(shard),
      colors_(colors),
      sorted_(shard.form == Form::sorted),
      floor_(floor),
      long_fits_(long_fits(sorted_)) {}

template <class Id, class Narrow>
LowerFit Sweeper::fit(std::span<const Id> list, const Narrow* codes, Vertex v) {
  constexpr std::size_t kShortestForVectors = 16;
  const std::size_t length = list.size();
  while (sorted_ && !list.empty() && list.front() < floor_) list = list.subspan(1);
  LowerFit found;
  if constexpr (sizeof(Narrow) == 1) {
    if (const auto long_fit = std::get<LongFit<Id>>(long_fits_);
        long_fit != nullptr && list.size() >= kShortestForVectors) {
      found = long_fit(list, codes, floor_, v, highest_);
      highest_ = std::max(highest_, found.code);
    }
  }
  if (found.code == 0) {
    const Sifted sifted = sorted_ ? Sifted() : sift(list, floor_, v, lower_);
    const Fit plain = sorted_ ? first_fit_(list, codes, v) : first_fit_(sifted.ids, codes);
    found = {plain.code, plain.saw_uncolored, sifted.lower > 0};
  }
  found.on_seam |= list.size() < length;
  return found;
}

// The last of these ids that is a lower neighbor still to be colored, or kNoVertex. A caller's list may also
// name a ghost that was missed, or no vertex at all. Those never get a color, so nothing may wait for them.
template <class Id, class Narrow>
Vertex Sweeper::find_uncolored(std::span<const Id> ids, const Narrow* codes, Vertex v) const {
  const Vertex low = std::max(floor_, shard_.first);
  const auto found = std::find_if(ids.rbegin(), ids.rend(),
                                  [=](Id u) { return u - low < v - low && load_relaxed(codes[u]) == 0; });
  return found == ids.rend() ? kNoVertex : static_cast<Vertex>(*found);
}

template <class Id, class Narrow>
Sweeper::Outcome Sweeper::color_with_care(std::span<const Id> list, Narrow* codes, Postponed& vertex) {
  const Vertex v = vertex.vertex;
  LowerFit found = fit(list, codes, v);
  if (found.saw_uncolored) {
    const auto lower = sorted_ ? list.first(std::ranges::lower_bound(list, v) - list.begin()) : list;
    if ((vertex.awaited = find_uncolored(lower, codes, v)) != kNoVertex) return Outcome::waiting;
    found = fit(list, codes, v);  // that neighbor may have got its color meanwhile
  }
  if (found.code >= kOverflow<Narrow>) return Outcome::too_wide;
  if (found.on_seam) seam.push_back(v);
  store_relaxed(codes[v], found.code);
  return Outcome::colored;
}

Sweeper::Outcome Sweeper::retry(Postponed& vertex) {
  return visit_both(shard_, colors_, [&](auto lists, auto* codes) {
    if (load_relaxed(codes[vertex.awaited]) == 0) return Outcome::waiting;
    return color_with_care(lists[vertex.vertex], codes, vertex);
  });
}

Vertex Sweeper::color(Vertex begin, Vertex end) {
  return visit_both(shard_, colors_, [&](auto lists, auto* codes) {
    for (Vertex v = begin;; ++v) {
      const Stretch stretch{floor_, v, end, shard_.size};
      v = sorted_ ? sorted_sweep(lists, codes, stretch) : unsorted_sweep(lists, codes, stretch);
      if (v == end) return end;
      Postponed vertex{v, kNoVertex};
      const Outcome outcome = color_with_care(lists[v], codes, vertex);
      if (outcome == Outcome::too_wide) return v;
      if (outcome == Outcome::waiting) postponed.push_back(vertex);
    }
  });
}

}  // namespace motley
