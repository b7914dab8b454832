// The lower neighbors of a few vertices, padded to one length. Each vertex then makes as many look-ups, and
// no end of a list is mispredicted.
//
// Highway includes this once for each instruction set, so the guard toggles.
#if defined(MOTLEY_LOWER_BATCH) == defined(HWY_TARGET_TOGGLE)
#ifdef MOTLEY_LOWER_BATCH
#undef MOTLEY_LOWER_BATCH
#else
#define MOTLEY_LOWER_BATCH
#endif

#include "kernel/vector_scans-inl.hpp"

#if MOTLEY_LANES
HWY_BEFORE_NAMESPACE();
namespace motley::HWY_NAMESPACE {

// A tree of ORs, so that a code stored a moment ago is a few steps from the result.
template <std::size_t kCount, class Narrow>
HWY_INLINE std::uint64_t codes_of(const Vertex* ids, const Narrow* codes) {
  if constexpr (kCount == 1) {
    return bit_or_all(load_relaxed(codes[*ids]));
  } else {
    std::uint64_t bits =
        codes_of<kCount / 2>(ids, codes) | codes_of<kCount - kCount / 2>(ids + kCount / 2, codes);
    asm("" : "+r"(bits));  // the compiler would make it a chain
    return bits;
  }
}

template <bool kSorted>
class LowerBatch {
 public:
  static constexpr Vertex kVertices = 32;  // their ids stay in the first-level cache

  // A sweep may last only a few batches, so it starts from a guess.
  explicit LowerBatch(std::size_t mean_length) : places_(mean_length < kGroup ? kGroup : 2 * kGroup) {}

  template <class AnyList>
  HWY_INLINE void list(AnyList lists, Stretch batch) {
    // A few long lists cost less on their own than more places for all.
    constexpr std::size_t kFew = 3;
    if (std::exchange(misfits_, 0) > kFew) {
      places_ = std::min(places_ + kGroup, kMostPlaces);
    } else if (places_ > kGroup && needed_ + kGroup < places_ + (places_ == kMostPlaces ? kFew : 0)) {
      places_ -= kGroup;
    }
    batch_ = batch;
    needed_ = places_ == kGroup       ? fill<kGroup>(lists)
              : places_ == 2 * kGroup ? fill<2 * kGroup>(lists)
                                      : fill<kMostPlaces>(lists);
  }

  // Returns the batch's end, or the first vertex that needs more care.
  template <class Narrow>
  HWY_INLINE Vertex color_from(Vertex v, Narrow* codes) {
    static constexpr auto kLoops = []<std::size_t... kLess>(std::index_sequence<kLess...>) {
      return std::array{&LowerBatch::color<kLess + 1, Narrow>...};
    }
    (std::make_index_sequence<kMostPlaces - 1>());
    v = (this->*kLoops[std::clamp<std::size_t>(needed_, 1, places_ - 1) - 1])(v, codes);
    misfits_ += v < batch_.end ? 1 : 0;
    return v;
  }

  bool on_seam(Vertex v) const { return rows_[v - batch_.begin].ids[0] < batch_.floor; }

 private:
  static constexpr std::size_t kGroup = 8;
  static constexpr std::size_t kMostPlaces = 3 * kGroup;  // covers the whole of most lists in a mesh
  static_assert(kMostPlaces <= kSweepOverrun);

  // On a lattice each vertex waits for the one before. Unsorted lists have no loop that knows, so here that
  // one's bit stays in a register, and it is left out of the ids.
  struct alignas(32) Row {
    Vertex ids[kSorted ? kMostPlaces
                       : kLongestGathered + kMostPlaces];  // the least first, if it is below the floor
    Vertex follows;
  };

  // The ids of a list, and kNoVertex past its end.
  template <class Id>
  class Reader {
   public:
    template <class OffsetType>
    HWY_INLINE Reader(BasicLists<OffsetType, Id> lists, std::size_t v)
        : size(lists.offsets[v + 1] - lists.offsets[v]),
          ids_(lists.targets + lists.offsets[v]),
          masks_(&kMasks[kLongestGathered] - std::min(size, kLongestGathered)) {
      for (std::size_t at = 0; at < 16; at += kCacheLine / sizeof(Id)) __builtin_prefetch(ids_ + 512 + at);
    }
    HWY_INLINE Vector from(std::size_t at) const {
      return hn::Or(load_ids(IdLanes(), ids_ + at), hn::LoadU(IdLanes(), masks_ + at));
    }
    const std::size_t size;

   private:
    static constexpr auto kMasks = [] {
      std::array<Vertex, 2 * kLongestGathered> masks{};
      std::fill(masks.begin() + kLongestGathered, masks.end(), kNoVertex);
      return masks;
    }();
    const Id* ids_;
    const Vertex* masks_;
  };

  // Fills the rows up with `spare`, and returns the most ids that one has.
  template <std::size_t kPlaces, class OffsetType, class Id>
  HWY_INLINE std::size_t fill(BasicLists<OffsetType, Id> lists) {
    if constexpr (kSorted) return cut_lists<kPlaces>(lists);
    // A second group costs a short list more than a long one's branch.
    const bool all_short = lists.offsets[batch_.end] - lists.offsets[batch_.begin] < kGroup * kVertices;
    if constexpr (!kSorted)
      return all_short ? sift_lists<kPlaces, kGroup>(lists) : sift_lists<kPlaces, 2 * kGroup>(lists);
  }

  template <std::size_t kPlaces, class OffsetType, class Id>
  HWY_INLINE std::size_t cut_lists(BasicLists<OffsetType, Id> lists) {
    const IdLanes d;
    const Vector spare = hn::Set(d, batch_.spare);
    Vector used[kPlaces / kLanes];
    for (Vector& each : used) each = spare;
    Vector own = hn::Set(d, batch_.begin);
    Row* row = rows_;
    for (std::size_t v = batch_.begin, end = batch_.end; v < end;
         ++v, ++row, own = hn::Add(own, hn::Set(d, 1))) {
      const Reader<Id> list(lists, v);
      for (std::size_t at = 0; at < kPlaces; at += kLanes) {
        const Vector lower = hn::Min(list.from(at), own);
        const Vector ids = hn::IfThenElse(hn::Eq(lower, own), spare, lower);
        used[at / kLanes] = hn::Min(used[at / kLanes], ids);
        hn::Store(ids, d, row->ids + at);
      }
    }
    std::size_t most = 0;
    for (std::size_t i = 0; i < std::size(used); ++i) {
      if (const unsigned bits = bits_of(hn::Ne(used[i], spare)); bits != 0)
        most = i * kLanes + std::bit_width(bits);
    }
    return most;
  }

  template <std::size_t kPlaces, std::size_t kRead, class OffsetType, class Id>
  HWY_INLINE std::size_t sift_lists(BasicLists<OffsetType, Id> lists) {
    const IdLanes d;
    const auto [floor, begin, end, spare] = batch_;
    std::size_t most = 0;
    Vector least = hn::Set(d, kNoVertex);
    Vector before = hn::Set(d, begin - 1);
    Row* row = rows_;
    for (std::size_t v = begin; v < end; ++v, ++row, before = hn::Add(before, hn::Set(d, 1))) {
      const Reader<Id> list(lists, v);
      if (list.size > kLongestGathered) [[unlikely]] {
        std::fill_n(row->ids, kPlaces, v);  // with no `spare`, it is a misfit
        row->follows = 0;
        continue;
      }
      std::size_t count = 0;
      auto follows = hn::FirstN(d, 0);
      const auto add = [&](std::size_t at) HWY_ATTR __attribute__((always_inline)) {
        const Vector ids = list.from(at);
        least = hn::Min(least, ids);
        follows = hn::Or(follows, hn::Eq(ids, before));
        count += pack(ids, hn::Lt(ids, before), row->ids + count);
      };
      for (std::size_t at = 0; at < kRead; at += kLanes) add(at);
      for (std::size_t at = kRead; at < list.size; at += kLanes) add(at);
      for (std::size_t at = 0; at < kPlaces; at += kLanes)
        hn::StoreU(hn::Set(d, spare), d, row->ids + count + at);
      row->follows = bits_of(follows);
      most = std::max(most, count);
    }
    if (any_less(least, floor)) {
      for (Row& each : std::span(rows_, row))
        std::iter_swap(each.ids, std::min_element(each.ids, each.ids + kPlaces));
    }
    return most;
  }

  // A vertex that uses the last place may have more neighbors.
  template <std::size_t kCount, class Narrow>
  Vertex color(Vertex first, Narrow* codes) const {
    const auto [floor, begin, end, spare] = batch_;
    const std::size_t last = places_ - 1;
    std::uint64_t previous = kSorted ? 0 : bit_or_all(load_relaxed(codes[first - 1]));
    std::size_t v = first;
    for (const Row* row = rows_ + (first - begin); v < end; ++v, ++row) {
      std::uint64_t taken = codes_of<kCount>(row->ids, codes) | kNoCodes;
      if constexpr (!kSorted) taken |= previous & -std::uint64_t{row->follows != 0};
      previous = (taken + 1) & ~taken;
      if (row->ids[0] < floor || row->ids[last] != spare || previous == 0) [[unlikely]]
        break;
      store_relaxed(codes[v], std::countr_zero(previous));
    }
    return static_cast<Vertex>(v);
  }

  Row rows_[kVertices];
  Stretch batch_{};
  std::size_t places_;
  std::size_t needed_ = kGroup;
  std::size_t misfits_ = 0;
};

}  // namespace motley::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
#endif
