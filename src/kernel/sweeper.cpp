#include "kernel/sweeper.hpp"

#include "kernel/sweep.hpp"

namespace motley {
namespace {

// A shorter list seldom has to wait, and is sooner read again than tallied.
constexpr std::size_t kLongestReread = 256;

// The triangles or tetrahedra of a mesh have lists of one short length, whose lower parts differ in length.
// It is quicker to read them whole than to mispredict where those end.
bool has_simplices(const Locality& locality) {
  return !locality.regular && locality.median_degree > 0 && locality.median_degree <= kMostInSimplexDual &&
         locality.uniform;
}

}  // namespace

Sweeper::Sweeper(const Shard& shard, Colors& colors, Vertex floor, Access access, const Locality& locality)
    : shard_(shard),
      colors_(colors),
      sorted_(shard.form == Form::sorted),
      reads_halves_(sorted_ && !has_simplices(locality)),
      shared_(access == Access::shared),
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
void Sweeper::count(std::span<const Id> list, const Narrow* codes, Vertex v, Tally& tally) const {
  if (sorted_) list = list.first(std::ranges::lower_bound(list, v) - list.begin());
  tally.add(list, codes, {floor_, v}, shard_.first, shard_.size);
}

// A hub nearly always has to wait, and most often for other hubs. If it read its list after that, they would
// all read theirs one after another.
template <class Id, class Narrow>
Sweeper::Outcome Sweeper::color_with_care(std::span<const Id> list, Narrow* codes, Postponed& vertex) {
  const Vertex v = vertex.vertex;
  LowerFit found;
  if (shared_ && list.size() > kLongestReread) {
    if (vertex.tally == nullptr) {
      if (spare_tallies_.empty()) spare_tallies_.push_back(&tallies_.emplace_front());
      vertex.tally = spare_tallies_.back();
      spare_tallies_.pop_back();
      vertex.tally->reset(Tally::limit_for<Narrow>(list.size()));
      count(list, codes, v, *vertex.tally);
    }
    if ((vertex.awaited = vertex.tally->catch_up(codes)) != kNoVertex) return Outcome::waiting;
    found.code = spare_tallies_.emplace_back(std::exchange(vertex.tally, nullptr))->fit();
  } else if (found = fit(list, codes, v); shared_ && found.saw_uncolored) {
    const auto lower = sorted_ ? list.first(std::ranges::lower_bound(list, v) - list.begin()) : list;
    if ((vertex.awaited = find_uncolored(lower, codes, v)) != kNoVertex) return Outcome::waiting;
    found = fit(list, codes, v);  // that neighbor may have got its color meanwhile
  }
  if (found.code >= kOverflow<Narrow>) return Outcome::too_wide;
  if (found.on_seam) seam.push_back(v);
  store_relaxed(codes[v], found.code);
  return Outcome::colored;
}

bool Sweeper::catch_up(std::size_t count) {
  bool fits = true;
  visit_both(shard_, colors_, [&](auto lists, auto* codes) {
    const auto is_ready = [codes](const Postponed& vertex) {
      return load_relaxed(codes[vertex.awaited]) != 0;
    };
    const auto end = postponed.begin() + static_cast<std::ptrdiff_t>(count);
    auto kept = std::find_if(postponed.begin(), end, is_ready);
    for (Postponed vertex : std::span(kept, end)) {
      const Outcome outcome =
          is_ready(vertex) ? color_with_care(lists[vertex.vertex], codes, vertex) : Outcome::waiting;
      fits &= outcome != Outcome::too_wide;
      if (outcome != Outcome::colored) *kept++ = vertex;
    }
    postponed.erase(kept, end);
  });
  return fits;
}

bool Sweeper::color_giant(Vertex v) {
  return visit_both(shard_, colors_, [&]<class Narrow>(auto lists, Narrow* codes) {
    const auto count_slice = [&, list = lists[v]](std::size_t begin, std::size_t end) {
      Tally tally;
      tally.reset(Tally::limit_for<Narrow>(list.size()));
      count(list.subspan(begin, end - begin), codes, v, tally);
      return tally;
    };
    std::vector<Tally> slices = map_blocks(0, std::size_t{lists.degree(v)}, count_slice, kEven);
    for (const Tally& slice : std::span(slices).subspan(1)) slices[0].add(slice);
    const Code code = slices[0].fit();
    if (code < kOverflow<Narrow>) codes[v] = static_cast<Narrow>(code);
    return code < kOverflow<Narrow>;
  });
}

Vertex Sweeper::color(Vertex begin, Vertex end) {
  return visit_both(shard_, colors_, [&](auto lists, auto* codes) {
    for (Vertex v = begin;; ++v) {
      const Stretch stretch{floor_, v, end, shard_.size};
      v = reads_halves_ ? sorted_sweep(lists, codes, stretch) : unsorted_sweep(lists, codes, stretch);
      if (v == end) return end;
      Postponed vertex{v, kNoVertex, nullptr};
      const Outcome outcome = color_with_care(lists[v], codes, vertex);
      if (outcome == Outcome::too_wide) return v;
      if (outcome == Outcome::waiting) postponed.push_back(vertex);
    }
  });
}

}  // namespace motley
