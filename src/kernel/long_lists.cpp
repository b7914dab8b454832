// The vector loads here race with other threads' stores, and take in codes that they do not need. That is
// safe on x86 and Arm: a code is a byte and is written once, so it arrives as 0 or as its final value, and
// the codes that are not needed are dropped.
//
// Highway compiles this file once for each instruction set, and picks one at run time.
#include "kernel/long_lists.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel/long_lists.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "kernel/sweep.hpp"

// Older x86 has no shifts by lane.
#undef MOTLEY_LANES
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
#define MOTLEY_LANES 8
#elif HWY_ARCH_ARM_A64 && HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
#define MOTLEY_LANES 4
#else
#define MOTLEY_LANES 0
#endif

HWY_BEFORE_NAMESPACE();
namespace motley::HWY_NAMESPACE {
#if MOTLEY_LANES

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

// Writes the chosen ids to `out`, and as many others as fill a vector. Returns the count of the former.
HWY_INLINE std::size_t pack(Vector ids, hn::Mask<IdLanes> chosen, Vertex* out) {
  const IdLanes d;
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(d, chosen, bits.data());
  hn::StoreU(hn::TableLookupLanes(ids, hn::SetTableIndices(d, kLanesOf[bits[0]].data())), d, out);
  return hwy::PopCount(bits[0]);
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

// The same places of a later list are prefetched. The processor's own prefetcher loses track, since the upper
// halves of the lists are skipped.
template <class Id>
HWY_NOINLINE LowerFit fit_sorted(std::span<const Id> list, const std::uint8_t* codes, Vertex floor, Vertex v,
                                 Code guess) {
  constexpr std::ptrdiff_t kLongestInBand = 1024;  // a longer list is a hub's, and unlike those after it
  const std::ptrdiff_t ahead = std::ssize(list) <= kLongestInBand ? 4 * std::ssize(list) : 128;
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
  const Code code = taken.fit();
  return code < known ? LowerFit{code, taken.has_uncolored()} : fit_sorted(list, codes, floor, v, code);
}

// The lower neighbors are sifted out first. The list must fill a vector.
template <class Id>
HWY_NOINLINE LowerFit fit_unsorted(std::span<const Id> list, const std::uint8_t* codes, Vertex floor,
                                   Vertex v, Code /*guess*/) {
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
  return {taken.fit(), taken.has_uncolored(),
          !hn::AllFalse(IdLanes(), hn::Lt(least, hn::Set(IdLanes(), floor)))};
}

LongFits all_long_fits(bool sorted) {
  return sorted ? LongFits{fit_sorted<Vertex>, fit_sorted<GlobalId>}
                : LongFits{fit_unsorted<Vertex>, fit_unsorted<GlobalId>};
}

#else
LongFits all_long_fits(bool /*sorted*/) { return {}; }
#endif

}  // namespace motley::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace motley {

HWY_EXPORT(all_long_fits);

LongFits long_fits(bool sorted) { return HWY_DYNAMIC_DISPATCH(all_long_fits)(sorted); }

}  // namespace motley
#endif
