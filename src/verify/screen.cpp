// Highway compiles this file once for each instruction set, and picks one at run time.
#include "verify/screen.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "verify/screen.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <bit>

#include "graph/pieces.hpp"
#include "verify/stencil-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace motley::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class Narrow>
HWY_INLINE bool all_colored(const Narrow* codes, std::size_t count) {
  Narrow least = 1;
  for (std::size_t i = 0; i < count; ++i) least = std::min(least, codes[i]);
  return least != 0;
}

#if HWY_TARGET != HWY_SCALAR
constexpr std::size_t kStep = 16;  // entries

// Whether the next kStep ids are known. A 64-bit id is compared as two halves, of which the upper must
// be 0.
template <class Id>
HWY_INLINE bool in_range(const Id* ids, Interval known) {
  const hn::CappedTag<Vertex, 8> d;
  const hn::Repartition<Id, decltype(d)> whole;
  const auto limit = hn::BitCast(d, hn::Set(whole, known.size() - 1));
  auto most = limit;
  for (std::size_t i = 0; i < kStep; i += hn::Lanes(whole))
    most = hn::Max(most,
                   hn::BitCast(d, hn::Add(hn::LoadU(whole, ids + i), hn::Set(whole, Id{0} - known.begin))));
  return hn::AllTrue(d, hn::Eq(most, limit));
}

// A code goes from memory to its lane in one instruction. Two vectors halve the chain of those.
template <class Id, class Narrow>
HWY_INLINE hn::Vec128<Narrow> codes_at(const Id* ids, const Narrow* codes) {
  using Lanes [[gnu::vector_size(16)]] = Narrow;
  Lanes even{};
  Lanes odd{};
#pragma GCC unroll 8
  for (std::size_t i = 0; i < 16 / sizeof(Narrow); i += 2) {
    const auto [one, other] = two_ids(ids + i);
    even[i] = codes[one];
    odd[i + 1] = codes[other];
#if HWY_ARCH_X86
    asm("" : "+x"(even), "+x"(odd));  // GCC would join them by shuffles
#endif
  }
  even |= odd;
  return hn::LoadU(hn::Full128<Narrow>(), reinterpret_cast<const Narrow*>(&even));
}
#endif

// False if an id is not known or has no color. The next piece is fetched meanwhile.
template <class Id, class Narrow>
HWY_INLINE bool look_up(std::span<const Id> piece, const Narrow* codes, Interval known, Narrow* found) {
  const Id* const ids = piece.data();
  std::size_t i = 0;
#if HWY_TARGET != HWY_SCALAR
  const hn::Full128<Narrow> d;
  auto least = hn::Set(d, 1);
  for (; i + kStep <= piece.size(); i += kStep) {
    for (std::size_t j = 0; j < kStep; j += kCacheLine / sizeof(Id)) __builtin_prefetch(ids + i + j + kPiece);
    if (!in_range(ids + i, known)) return false;
    for (std::size_t j = 0; j < kStep; j += hn::Lanes(d)) {
      const auto some = codes_at(ids + i + j, codes);
      least = hn::Min(least, some);
      hn::Store(some, d, found + i + j);
    }
  }
  if (!hn::AllFalse(d, hn::Eq(least, hn::Zero(d)))) return false;
#endif
  for (; i < piece.size(); ++i) {
    if (!known.holds(ids[i]) || (found[i] = codes[ids[i]]) == 0) return false;
  }
  return true;
}

constexpr std::size_t kCompared = 32;  // places at a time; most rows take one step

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

// Whether each row's own code is found at none of its entries, but for those that name the row itself.
template <class AnyPiece, class Narrow>
HWY_NOINLINE bool screen_rows(const AnyPiece& piece, const Narrow* found, const Narrow* codes) {
  const auto [entries, first_row, rows, bounds, goes_on] = piece;
  const auto* const ids = entries.data();
  const std::size_t start = bounds[0];
  const auto are_loops = [ids](std::uint64_t bits, std::size_t from, std::size_t row) {
    for (; bits != 0; bits &= bits - 1) {
      if (ids[from + std::countr_zero(bits)] != row) return false;
    }
    return true;
  };
  for (std::size_t row = first_row, end = row + rows, from = 0, to = 0; row < end; ++row, from = to) {
    to = bounds[row - first_row + 1] - start;
    const Narrow code = codes[row];
    for (; __builtin_expect(to - from > kCompared, 0); from += kCompared) {
      if (!are_loops(matches(found + from, code), from, row)) return false;
    }
    if (!are_loops(matches(found + from, code) & ((std::uint64_t{1} << (to - from)) - 1), from, row))
      return false;
  }
  return true;
}

template <class AnyList, class Narrow>
HWY_NOINLINE bool screen_lists(AnyList lists, const Narrow* codes, Interval known, Vertex begin, Vertex end) {
  if (!all_colored(codes + begin, end - begin)) return false;
  if constexpr (sizeof(Narrow) == 1) {
    if (!screen_stencil<Among::neighbors>(lists, codes, known, begin, end)) return false;
  }
  alignas(kCacheLine) Narrow found[kPiece + kCompared] = {};
  for (Pieces pieces(lists, begin, end); !pieces.done();) {
    const auto piece = pieces.next();
    if (!look_up(piece.ids, codes, known, found) || !screen_rows(piece, found, codes)) return false;
  }
  return true;
}

bool screen(const Shard& shard, const Colors& colors, Interval known, Vertex begin, Vertex end) {
  return visit_both(shard, colors, [&](auto lists, const auto* codes) {
    return screen_lists(lists, codes, known, begin, end);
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
#pragma GCC unroll 8
      for (std::size_t i = at; i < at + kLine; i += 2) {
        const auto [one, other] = two_ids(id + i);
        sums[i + 1] = sum += bit_of(codes[one]);
        sums[i + 2] = sum += bit_of(codes[other]);
      }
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
    const Interval known{0, task.shard.size};
    if (!task.sides && !(closed ? screen_stencil<Among::closed_net>(lists, codes, known, begin, end)
                                : screen_stencil<Among::open_net>(lists, codes, known, begin, end)))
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
  return HWY_DYNAMIC_DISPATCH(screen_nets)(task, closed, colors.bytes(), most, begin, end);
}

bool passes_screen(const Shard& shard, const Colors& colors, Interval known, Vertex begin, Vertex end) {
  return HWY_DYNAMIC_DISPATCH(screen)(shard, colors, known, begin, end);
}

}  // namespace motley
#endif
