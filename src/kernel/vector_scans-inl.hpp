// Vector ways to find the first fit among a vertex's lower neighbors. Each returns 0 where it cannot tell.
//
// Their vector loads race with other threads' stores, and take in codes that they do not need. That is safe
// on x86 and Arm: a code is aligned and written once, so it arrives whole, as 0 or its final value; a 0 makes
// the scan give up; and the codes not needed are dropped. Shifts by 32 give 0 on both, and on x86 all larger
// ones too.
//
// Highway includes this once for each instruction set, so the guard toggles.
#if defined(MOTLEY_VECTOR_SCANS) == defined(HWY_TARGET_TOGGLE)
#ifdef MOTLEY_VECTOR_SCANS
#undef MOTLEY_VECTOR_SCANS
#else
#define MOTLEY_VECTOR_SCANS
#endif

#include <hwy/highway.h>

#include "kernel/sweep.hpp"

// Older x86 has neither gathers nor shifts by lane.
#undef MOTLEY_LANES
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
#define MOTLEY_LANES 8  // on AVX-512 too: gathers of sixteen measured slower
#elif HWY_ARCH_ARM_A64 && HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
#define MOTLEY_LANES 4
#else
#define MOTLEY_LANES 0
#endif

#if MOTLEY_LANES
HWY_BEFORE_NAMESPACE();
namespace motley::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr std::ptrdiff_t kLanes = MOTLEY_LANES;
using IdLanes = hn::FixedTag<std::uint32_t, kLanes>;
using Vector = hn::Vec<IdLanes>;

// Wide ids lose their upper halves. One that had any is no vertex, and the check will say so.
template <class D, class Id>
HWY_INLINE hn::Vec<D> load_ids(D d, const Id* next) {
  const auto* words = reinterpret_cast<const Vertex*>(next);
  if constexpr (sizeof(Id) == sizeof(Vertex)) return hn::LoadU(d, words);
  return hn::ConcatEven(d, hn::LoadU(d, words + hn::Lanes(d)), hn::LoadU(d, words));
}

// The next ids, of which `left` are in the list, with `spare` in the place of any that is not a lower
// neighbor.
template <class Id>
HWY_INLINE Vector lower_ids(const Id* next, std::ptrdiff_t left, Vertex v, Vertex spare) {
  const IdLanes d;
  const hn::RebindToSigned<IdLanes> di;
  const Vector ids = load_ids(d, next);
  const auto inside =
      hn::RebindMask(d, hn::Lt(hn::Iota(di, 0), hn::Set(di, static_cast<std::int32_t>(left))));
  return hn::IfThenElse(hn::And(inside, hn::Lt(ids, hn::Set(d, v))), ids, hn::Set(d, spare));
}

// For each mask, its lanes. GCC copies the table of Highway's own CompressStore to the stack at each call.
alignas(kCacheLine) inline constexpr auto kLanesOf = [] {
  std::array<std::array<std::int32_t, kLanes>, 1 << kLanes> lanes{};
  for (std::size_t bits = 0; bits < lanes.size(); ++bits) {
    for (int lane = 0, taken = 0; lane < kLanes; ++lane) {
      if ((bits >> lane & 1) != 0) lanes[bits][taken++] = lane;
    }
  }
  return lanes;
}();

HWY_INLINE unsigned bits_of(hn::Mask<IdLanes> lanes) {
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(IdLanes(), lanes, bits.data());
  return bits[0];
}

// Writes the chosen ids to `out`, and as many others as fill a vector. Returns the count of the former.
HWY_INLINE std::size_t pack(Vector ids, hn::Mask<IdLanes> chosen, Vertex* out) {
  const IdLanes d;
  const unsigned bits = bits_of(chosen);
  hn::StoreU(hn::TableLookupLanes(ids, hn::SetTableIndices(d, kLanesOf[bits].data())), d, out);
  return hwy::PopCount(bits);
}

HWY_INLINE bool any_less(Vector ids, Vertex floor) {
  return !hn::AllFalse(IdLanes(), hn::Lt(ids, hn::Set(IdLanes(), floor)));
}

HWY_INLINE std::uint32_t or_of_lanes(Vector bits) {
#if MOTLEY_LANES == 8
  const hn::Half<IdLanes> four;
  auto half = hn::Or(hn::LowerHalf(four, bits), hn::UpperHalf(four, bits));
#else
  auto half = bits;
#endif
  half = hn::Or(half, hn::Shuffle1032(half));
  return hn::GetLane(hn::Or(half, hn::Shuffle2301(half)));
}

// Longer lists soon need more than the 32 codes of a lane.
constexpr std::size_t kLongestGathered = 48;

// For short lists of scattered ids, and codes below 32.
template <bool kSorted, class Id, class Narrow>
HWY_INLINE Code fit_by_gathers(std::span<const Id> list, const Narrow* codes, Vertex floor, Vertex v,
                               Vertex spare) {
  const IdLanes d;
  Vector bits = hn::Zero(d);
  Vector least = hn::Set(d, v);
  const Id* next = list.data();
  std::ptrdiff_t left = std::ssize(list);
  do {
    const Vector ids = lower_ids(next, left, v, spare);
    least = hn::Min(least, ids);
    const auto places = hn::BitCast(hn::RebindToSigned<IdLanes>(), hn::ShiftLeft<sizeof(Narrow) / 2>(ids));
    const Vector words = hn::GatherOffset(d, reinterpret_cast<const std::uint32_t*>(codes), places);
    const Vector found = hn::And(words, hn::Set(d, kOverflow<Narrow>));
    bits = hn::Or(bits, hn::Shl(hn::Set(d, 1), HWY_ARCH_X86 ? found : hn::Min(found, hn::Set(d, 32))));
    left -= kLanes;
    next += kLanes;
  } while (left > 0 && (!kSorted || *next < v));
  if (!kSorted && any_less(least, floor)) return 0;
  const std::uint32_t taken = or_of_lanes(bits);
  return (taken & 1) != 0 ? 0 : std::countr_one(taken | 1) % 32;
}

// All codes of a byte, as the bits of one vector or two.
class ByteSet {
 public:
  HWY_INLINE ByteSet() {
    for (Vector& part : parts_) part = hn::Zero(IdLanes());
  }
  HWY_INLINE void add(std::uint8_t code) {
    for (std::size_t p = 0; p < kParts; ++p)
      parts_[p] = hn::Or(parts_[p], hn::Load(IdLanes(), &kBits[code][p * kLanes]));
  }
  HWY_INLINE void add(const ByteSet& other) {
    for (std::size_t p = 0; p < kParts; ++p) parts_[p] = hn::Or(parts_[p], other.parts_[p]);
  }
  HWY_INLINE void add_words(Vector words) { parts_[0] = hn::Or(parts_[0], words); }

  HWY_INLINE bool has_uncolored() const { return (hn::GetLane(parts_[0]) & 1) != 0; }

  HWY_INLINE Code fit() const {
    const IdLanes d;
    for (std::size_t p = 0; p < kParts; ++p) {
      const Vector open = hn::Not(hn::Or(parts_[p], hn::Load(d, &kBits[0][p * kLanes])));
      const std::ptrdiff_t word = hn::FindFirstTrue(d, hn::Ne(open, hn::Zero(d)));
      if (word < 0) continue;
      alignas(32) std::array<std::uint32_t, kLanes> words;
      hn::Store(open, d, words.data());
      const Code code = 32 * (p * kLanes + word) + std::countr_zero(words[word]);
      return code == kOverflow<std::uint8_t> ? 0 : code;
    }
    return 0;
  }

 private:
  static constexpr std::size_t kWords = 8;
  static constexpr std::size_t kParts = kWords / kLanes;
  alignas(32) static constexpr std::array<std::array<std::uint32_t, kWords>, 256> kBits = [] {
    std::array<std::array<std::uint32_t, kWords>, 256> bits{};
    for (Code code = 0; code < bits.size(); ++code) bits[code][code / 32] = 1U << code % 32;
    return bits;
  }();

  Vector parts_[kParts];
};

#if MOTLEY_LANES == 8
// The ORs of pairs of lanes, those of `low` first. Three levels of this leave a lane for each of eight
// vectors.
HWY_INLINE Vector fold(Vector low, Vector high) {
  return hn::Or(hn::ConcatEven(IdLanes(), high, low), hn::ConcatOdd(IdLanes(), high, low));
}

// Eight ids that lie within 16 of each other need no gather: one load and a byte shuffle fetch their codes.
template <class Id>
HWY_INLINE bool is_dense(const Id* next, const Id* end, Vertex v) {
  return end - next >= kLanes && next[kLanes - 1] < v &&
         std::uint64_t{static_cast<Vertex>(next[kLanes - 1])} - static_cast<Vertex>(next[0]) < 16;
}

// Takes in the start of a list, which must be dense, as far as codes below 32 * kWords go, and returns the
// rest.
template <std::size_t kWords, class Id>
HWY_INLINE const Id* add_dense(const Id* next, const Id* end, const std::uint8_t* codes, Vertex v,
                               std::ptrdiff_t ahead, ByteSet& taken) {
  const IdLanes d;
  const hn::Repartition<std::uint8_t, IdLanes> bytes;
  constexpr std::uint32_t kZeroUpperBytes = 0x80808000;
  Vector words[kWords];
  Vector firsts[kWords];
  Vector one = hn::Set(d, 1);
  // The empty statements keep GCC from making these anew in each turn of the loop.
  asm("" : "+x"(one.raw));
#pragma GCC unroll 8
  for (std::size_t w = 0; w < kWords; ++w) {
    words[w] = hn::Zero(d);
    firsts[w] = hn::Set(d, 32 * w);
    if (w > 0) asm("" : "+x"(firsts[w].raw));
  }
  do {
    __builtin_prefetch(next + ahead);
    const auto first = static_cast<Vertex>(next[0]);
    const Vector places = hn::Sub(load_ids(d, next), hn::Set(d, first - kZeroUpperBytes));
    const Vector found = hn::BitCast(
        d, hn::TableLookupBytesOr0(hn::LoadDup128(bytes, codes + first), hn::BitCast(bytes, places)));
#pragma GCC unroll 8
    for (std::size_t w = 0; w < kWords; ++w)
      words[w] = hn::Or(words[w], hn::Shl(one, hn::Sub(found, firsts[w])));
    next += kLanes;
  } while (is_dense(next, end, v));
  const auto word = [&](std::size_t w) HWY_ATTR { return w < kWords ? words[w % kWords] : hn::Zero(d); };
  taken.add_words(fold(fold(fold(word(0), word(1)), fold(word(2), word(3))),
                       fold(fold(word(4), word(5)), fold(word(6), word(7)))));
  return next;
}
#endif

// For long lists. `ahead` is the distance to a later list, whose same places are prefetched; the processor's
// own prefetcher loses track, since the upper halves are skipped. `guess` is a code that was lately enough.
template <class Id>
HWY_NOINLINE Code fit_by_bytes(std::span<const Id> list, const std::uint8_t* codes, Vertex v,
                               std::ptrdiff_t ahead, [[maybe_unused]] Code guess) {
  const Id* next = list.data();
  const Id* const end = next + list.size();
  ByteSet taken;
  Code known = kOverflow<std::uint8_t>;
#if MOTLEY_LANES == 8
  if (is_dense(next, end, v)) {
    known = guess < 96 ? 96 : guess < 160 ? 160 : 256;
    next = known == 96    ? add_dense<3>(next, end, codes, v, ahead, taken)
           : known == 160 ? add_dense<5>(next, end, codes, v, ahead, taken)
                          : add_dense<8>(next, end, codes, v, ahead, taken);
  }
#endif
  ByteSet others;
  for (; end - next >= kLanes &&
         hn::AllTrue(IdLanes(), hn::Lt(load_ids(IdLanes(), next), hn::Set(IdLanes(), v)));
       next += kLanes) {
    __builtin_prefetch(next + ahead);
#pragma GCC unroll 4
    for (std::ptrdiff_t i = 0; i < kLanes; i += 2) {
      taken.add(load_relaxed(codes[static_cast<Vertex>(next[i])]));
      others.add(load_relaxed(codes[static_cast<Vertex>(next[i + 1])]));
    }
  }
  __builtin_prefetch(next + ahead + kLanes);
  for (; next != end && *next < v; ++next) others.add(load_relaxed(codes[*next]));
  taken.add(others);
  const Code code = taken.has_uncolored() ? 0 : taken.fit();
  return code < known ? code : fit_by_bytes(list, codes, v, ahead, code);
}

// For lists in any order, of at least kLanes ids. The lower neighbors are sifted out first.
template <class Id>
HWY_NOINLINE LowerFit fit_by_sifting(std::span<const Id> list, const std::uint8_t* codes, Vertex floor,
                                     Vertex v) {
  constexpr std::ptrdiff_t kSifted = 512;  // ids at a time, so that the result stays in the first-level cache
  alignas(kCacheLine) Vertex lower[kSifted + 2 * kLanes];
  const Id* const last = list.data() + list.size() - kLanes;
  Vector least = hn::Set(IdLanes(), v);
  ByteSet taken;
  ByteSet others;
  for (const Id* next = list.data(); next < last + kLanes;) {
    Vertex* end = lower;
    for (const Id* const stop = next + std::min(kSifted, last + kLanes - next); next < stop; next += kLanes) {
      const Id* const at = std::min(next, last);  // an id that comes twice does no harm
      __builtin_prefetch(next + kBytesAhead / sizeof(Id));
      const Vector ids = load_ids(IdLanes(), at);
      least = hn::Min(least, ids);
      end += pack(ids, hn::Lt(hn::Sub(ids, hn::Set(IdLanes(), floor)), hn::Set(IdLanes(), v - floor)), end);
    }
    if (end == lower) continue;
    hn::StoreU(hn::Set(IdLanes(), lower[0]), IdLanes(), end);
    for (const Vertex* id = lower; id < end; id += kLanes) {
#pragma GCC unroll 4
      for (std::ptrdiff_t i = 0; i < kLanes; i += 2) {
        taken.add(load_relaxed(codes[id[i]]));
        others.add(load_relaxed(codes[id[i + 1]]));
      }
    }
  }
  taken.add(others);
  return {taken.fit(), taken.has_uncolored(), any_less(least, floor)};
}

}  // namespace motley::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
#endif
