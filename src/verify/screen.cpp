// Highway compiles this file once for each instruction set, and picks one at run time.
#include "verify/screen.hpp"

// Its steps are 32 bytes wide, so AVX-512 would only add to the build.
#undef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (MOTLEY_NO_TARGETS | ((HWY_AVX2 - 1) * HWY_ARCH_X86))
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "verify/screen.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <bit>
#include <cstring>

#include "graph/pieces.hpp"
#include "verify/stencil-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace motley::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr std::size_t kCompared = 32;  // places at a time; most rows take one step

// A cache line of ids. Loads are what the look-ups are short of, so one fetches two narrow ids.
template <class Id>
class IdLine {
 public:
  HWY_INLINE explicit IdLine(const Id* ids) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kWords; ++i) std::memcpy(words_ + i, ids + i * 8 / sizeof(Id), 8);
  }
  HWY_INLINE std::uint64_t operator[](std::size_t i) const {
    if constexpr (sizeof(Id) == 8) return words_[i];
    return static_cast<Vertex>(words_[i / 2] >>
                               32 * (std::endian::native == std::endian::little ? i % 2 : 1 - i % 2));
  }

 private:
  static constexpr std::size_t kWords = kCacheLine / 8;
  std::uint64_t words_[kWords];
};

// Where eight ids lie within 16 of the first, as in a band, one load and a shuffle fetch their codes. Returns
// how many places it has filled; the ids have been checked.
HWY_INLINE std::size_t look_up_dense([[maybe_unused]] std::span<const Vertex> piece,
                                     [[maybe_unused]] const std::uint8_t* codes,
                                     [[maybe_unused]] std::uint8_t* found) {
  std::size_t i = 0;
#if HWY_TARGET == HWY_AVX2
  const hn::FixedTag<Vertex, 8> d;
  const hn::FixedTag<std::uint8_t, 8> eight;
  const Vertex* const ids = piece.data();
  // Three groups in a row are seldom all dense by chance, nor in the short runs of a mesh.
  if (piece.size() < 24 || ids[23] - ids[0] >= 48) return 0;
  // Where many groups are not, the branch on that costs more than the shuffles save.
  for (std::size_t sparse = 0; i + 8 <= piece.size() && sparse <= 2 + i / 64; i += 8) {
    __builtin_prefetch(ids + i + kPiece);
    const auto places = hn::Sub(hn::LoadU(d, ids + i), hn::Set(d, ids[i]));
    if (hn::AllTrue(d, hn::Eq(hn::ShiftRight<4>(places), hn::Zero(d)))) {
      const auto near = hn::LoadU(hn::Full128<std::uint8_t>(), codes + ids[i]);
      hn::StoreU(hn::TableLookupBytes(near, hn::TruncateTo(eight, places)), eight, found + i);
    } else {
      ++sparse;
      for (std::size_t j = i; j < i + 8; ++j) store_relaxed(found[j], codes[ids[j]]);
    }
  }
#endif
  return i;
}

// False if an id is no vertex. The next piece is fetched meanwhile.
template <class Id, class Narrow>
HWY_INLINE bool look_up(std::span<const Id> piece, const Narrow* codes, Vertex size, Narrow* found) {
  constexpr std::size_t kLine = kCacheLine / sizeof(Id);
  const Id* const ids = piece.data();
  std::size_t i = 0;
  if constexpr (sizeof(Id) == sizeof(Vertex)) {
    Id largest = 0;
    for (const Id id : piece) largest = std::max(largest, id);
    if (largest >= size) return false;
    if constexpr (sizeof(Narrow) == 1) i = look_up_dense(piece, codes, found);
  }
  for (; i + kLine <= piece.size(); i += kLine) {
    __builtin_prefetch(ids + i + kPiece);
    const IdLine<Id> line(ids + i);
#pragma GCC unroll 16
    for (std::size_t j = 0; j < kLine; ++j) {
      const std::uint64_t id = line[j];
      if (sizeof(Id) > sizeof(Vertex) && id >= size) return false;
      store_relaxed(found[i + j], codes[id]);  // a plain store would be packed into a vector, slowly
    }
  }
  for (; i < piece.size(); ++i) {
    if (ids[i] >= size) return false;
    found[i] = codes[ids[i]];
  }
  return true;
}

template <class Narrow>
HWY_INLINE bool all_colored(const Narrow* codes, std::size_t count) {
  Narrow least = 1;
  for (std::size_t i = 0; i < count; ++i) least = std::min(least, codes[i]);
  return least != 0;
}

// A bit for each of the next kCompared places that holds the code.
template <class Narrow>
HWY_INLINE std::uint64_t matches(const Narrow* found, Narrow code) {
  const hn::CappedTag<Narrow, kCompared> d;
  std::uint64_t all = 0;
  for (std::size_t at = 0; at < kCompared; at += hn::Lanes(d)) {
    std::uint64_t bits = 0;
    hn::StoreMaskBits(d, hn::Eq(hn::LoadU(d, found + at), hn::Set(d, code)),
                      reinterpret_cast<std::uint8_t*>(&bits));
    all |= bits << at;
  }
  return all;
}

template <class AnyList, class Narrow>
HWY_NOINLINE bool screen_lists(AnyList lists, const Narrow* codes, Vertex size, Vertex begin, Vertex end) {
  if (!all_colored(codes + begin, end - begin)) return false;
  if constexpr (sizeof(Narrow) == 1) {
    if (!screen_stencil<Pairs::neighbors>(lists, codes, size, begin, end)) return false;
  }
  alignas(kCacheLine) Narrow found[kPiece + kCompared];
  for (Pieces pieces(lists, begin, end); !pieces.done();) {
    const auto [ids, first_row, rows, bounds, goes_on] = pieces.next();
    if (!look_up(ids, codes, size, found) || !all_colored(found, ids.size())) return false;
    std::fill_n(found + ids.size(), kCompared, 0);
    const Offset start = bounds[0];
    for (std::size_t i = 0, from = 0, to = 0; i < rows; ++i, from = to) {
      to = bounds[i + 1] - start;
      const Narrow code = codes[first_row + i];
      for (;; from += kCompared) {
        const bool last = to - from <= kCompared;
        std::uint64_t bits = matches(found + from, code);
        for (bits &= last ? (std::uint64_t{1} << (to - from)) - 1 : bits; bits != 0; bits &= bits - 1) {
          if (ids[from + std::countr_zero(bits)] != first_row + i) return false;
        }
        if (last) break;
      }
    }
  }
  return true;
}

bool screen(const Shard& shard, const Colors& colors, Vertex begin, Vertex end) {
  return visit_both(shard, colors, [&](auto lists, const auto* codes) {
    return screen_lists(lists, codes, shard.size, begin, end);
  });
}

using TwoWords = std::uint64_t __attribute__((vector_size(16)));

HWY_INLINE std::size_t count_bits(std::uint64_t bits) { return hwy::PopCount(bits); }
HWY_INLINE std::size_t count_bits(TwoWords bits) { return hwy::PopCount(bits[0]) + hwy::PopCount(bits[1]); }

// Each code is a bit, and a net's bits are added up. Two that are the same leave fewer bits than members. The
// sums run on over all rows, so that no loop ends with a row.
template <class Bits, class AnyList>
HWY_NOINLINE bool screen_sums(const Task& task, bool closed, AnyList lists, const std::uint8_t* codes,
                              Vertex begin, Vertex end) {
  constexpr bool kOneWord = sizeof(Bits) == sizeof(std::uint64_t);
  Bits table[kOneWord ? 1 : 128] = {};
  if constexpr (!kOneWord) {
    for (Code code = 0; code < 128; ++code) table[code][code / 64] = std::uint64_t{1} << code % 64;
  }
  const auto bit_of = [&](std::uint8_t code) {
    if constexpr (kOneWord) return Bits{1} << code % 64;
    if constexpr (!kOneWord) return table[code];
  };
  Bits sums[kPiece + 1];
  sums[0] = Bits{};
  for (Pieces pieces(lists, begin, end); !pieces.done();) {
    const auto [ids, first_row, rows, bounds, goes_on] = pieces.next();
    if (goes_on) return false;
    Bits sum{};
    const auto* const id = ids.data();
    constexpr std::size_t kLine = kCacheLine / sizeof(*id);
    std::size_t at = 0;
    for (; at + kLine <= ids.size(); at += kLine) {
      __builtin_prefetch(id + at + kPiece);
      const IdLine line(id + at);
#pragma GCC unroll 16
      for (std::size_t i = 0; i < kLine; ++i) sums[at + i + 1] = sum += bit_of(codes[line[i]]);
    }
    for (; at < ids.size(); ++at) sums[at + 1] = sum += bit_of(codes[id[at]]);

    const Offset start = bounds[0];
    for (std::size_t i = 0, from = 0, to = 0; i < rows; ++i, from = to) {
      to = bounds[i + 1] - start;
      const auto net = static_cast<Vertex>(first_row + i);
      const Bits bits = sums[to] - sums[from] + (closed ? bit_of(codes[net]) : Bits{});
      if (count_bits(bits) == to - from + (closed ? 1 : 0)) [[likely]]
        continue;
      if (!closed ? task.is_open_net(net)
                  : count_bits(sums[to] - sums[from]) != to - from ||
                        std::find(id + from, id + to, net) == id + to)
        return false;
    }
  }
  return true;
}

bool screen_nets(const Task& task, bool closed, const std::uint8_t* codes, Code most, Vertex begin,
                 Vertex end) {
  return task.nets().visit([&](auto lists) {
    const Vertex size = task.shard.size;
    if (!task.sides && !(closed ? screen_stencil<Pairs::closed_net>(lists, codes, size, begin, end)
                                : screen_stencil<Pairs::open_net>(lists, codes, size, begin, end)))
      return false;
    return most < 64 ? screen_sums<std::uint64_t>(task, closed, lists, codes, begin, end)
                     : screen_sums<TwoWords>(task, closed, lists, codes, begin, end);
  });
}

}  // namespace motley::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace motley {

HWY_EXPORT(screen);
HWY_EXPORT(screen_nets);

bool nets_pass_screen(const Task& task, bool closed, const Colors& colors, Code most, Vertex begin,
                      Vertex end) {
  if (colors.width() > 1 || most >= 2 * 64) return false;
  const void* const codes = colors.visit([](const auto* each) -> const void* { return each; });
  return HWY_DYNAMIC_DISPATCH(screen_nets)(task, closed, static_cast<const std::uint8_t*>(codes), most, begin,
                                           end);
}

bool passes_screen(const Shard& shard, const Colors& colors, Vertex begin, Vertex end) {
  return HWY_DYNAMIC_DISPATCH(screen)(shard, colors, begin, end);
}

}  // namespace motley
#endif
