// Highway compiles this file once for each instruction set, and the compiler vectorizes its plain loops.
#include <array>

#include "graph/arrays.hpp"

#ifndef MOTLEY_FINDINGS
#define MOTLEY_FINDINGS
namespace motley {

struct Findings {
  std::uint64_t strays = 0;
  std::uint64_t falls = 0;
  std::uint64_t skew = 0;
  std::uint64_t loops = 0;

  void operator+=(const Findings& more) {
    *this = {strays + more.strays, falls + more.falls, skew + more.skew, loops + more.loops};
  }
};

}  // namespace motley
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "graph/inspect.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "graph/pieces.hpp"

HWY_BEFORE_NAMESPACE();
namespace motley::HWY_NAMESPACE {

// A bijection. The square breaks up the sums that a lattice's neighbors share.
HWY_INLINE std::uint32_t scatter(std::uint32_t id) {
  std::uint32_t x = id * 0x9e3779b1;
  x ^= x >> 15;
  x *= 2 * x + 1;
  return x ^ x >> 16;
}

// The sum of factors[i] * (hashes[i] >> 1 | 1), which may wrap around.
HWY_INLINE std::uint64_t sum_of_products(const std::int32_t* factors, const std::int32_t* hashes,
                                         std::size_t size) {
  std::uint64_t sum = 0;
  std::size_t i = 0;
#if HWY_TARGET != HWY_SCALAR
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::CappedTag<std::int32_t, 8> d;
  const hn::RepartitionToWide<decltype(d)> wide;
  const hn::RebindToUnsigned<decltype(wide)> wrapping;
  auto sums = hn::Zero(wrapping);
  for (; i + hn::Lanes(d) <= size; i += hn::Lanes(d)) {
    const auto a = hn::Load(d, factors + i);
    const auto b = hn::Or(hn::ShiftRight<1>(hn::Load(d, hashes + i)), hn::Set(d, 1));
    const auto both = hn::Add(hn::MulEven(a, b), hn::MulEven(hn::Reverse2(d, a), hn::Reverse2(d, b)));
    sums = hn::Add(sums, hn::BitCast(wrapping, both));
  }
  sum = hn::GetLane(hn::SumOfLanes(wrapping, sums));
#endif
  for (; i < size; ++i) sum += static_cast<std::uint64_t>(std::int64_t{factors[i]} * (hashes[i] >> 1 | 1));
  return sum;
}

// An entry adds the product of its ends' hashes to the skew, and its mirror image takes that away.
template <class OffsetType, class Id>
HWY_NOINLINE void inspect_lists(BasicLists<OffsetType, Id> lists, const Arrays& arrays, Vertex begin,
                                Vertex end, Findings& sums) {
  constexpr std::size_t kFilled = 16;                        // places at a time; most rows take one step
  alignas(kCacheLine) std::uint32_t rows[kPiece + kFilled];  // the hash of each entry's row
  alignas(kCacheLine) std::int32_t factors[kPiece];
  const auto first_id = static_cast<std::uint32_t>(arrays.first_row + arrays.index_base);
  const Id base = arrays.index_base;
  const auto count = static_cast<Id>(arrays.id_count(sizeof(Id)));
  for (Pieces pieces(lists, begin, end); !pieces.done();) {
    const auto piece = pieces.next();
    const Id* const ids = piece.ids.data();
    const std::size_t size = piece.ids.size();
    auto* const hashes = reinterpret_cast<std::uint32_t*>(factors);
    const std::uint32_t first = first_id + piece.first_row;
    for (std::uint32_t i = 0, all = static_cast<std::uint32_t>(piece.rows); i < all; ++i)
      hashes[i] = scatter(first + i);
    const Offset start = piece.bounds[0];
    for (std::size_t i = 0, from = 0, to = 0; i < piece.rows; ++i, from = to) {
      to = piece.bounds[i + 1] - start;
      const std::uint32_t hash = hashes[i];
      do {
        __builtin_prefetch(ids + from + kPiece);
        for (std::size_t j = 0; j < kFilled; ++j) rows[from + j] = hash;
      } while ((from += kFilled) < to);
    }
    Id largest = 0;
    std::uint32_t falls = piece.goes_on && *ids <= *(ids - 1) ? 1 : 0;
    std::uint32_t loops = 0;
    for (std::size_t i = 1; i < size; ++i)
      falls |= (rows[i] == *(rows + i - 1) ? ~0U : 0U) & (ids[i] <= *(ids + i - 1) ? ~0U : 0U);
    for (std::size_t i = 0; i < size; ++i) {
      largest = std::max<Id>(largest, ids[i] - base);
      const auto x = static_cast<std::int32_t>(scatter(static_cast<std::uint32_t>(ids[i])));
      const auto y = static_cast<std::int32_t>(rows[i]);
      const std::int32_t flip = x < y ? -1 : 0;
      const std::int32_t loop = x == y ? -1 : 0;
      factors[i] = (((x >> 1 | 1) ^ flip) - flip) & ~loop;
      loops -= loop;
    }
    const std::uint64_t skew = sum_of_products(factors, reinterpret_cast<const std::int32_t*>(rows), size);
    sums += {size > 0 && largest >= count ? 1U : 0U, falls, skew, loops};
  }
}

Findings inspect_rows(const Arrays& arrays, Vertex begin, Vertex end) {
  Findings sums;
  arrays.visit([&](auto lists) { inspect_lists(lists, arrays, begin, end, sums); });
  return sums;
}

}  // namespace motley::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace motley {

HWY_EXPORT(inspect_rows);

Inspection inspect(Comm& comm, const Arrays& arrays) {
  const auto run = [&](Vertex begin, Vertex end) {
    return HWY_DYNAMIC_DISPATCH(inspect_rows)(arrays, begin, end);
  };
  Findings mine;
  for (const Findings& part : map_blocks(0, arrays.rows, run, arrays.grain())) mine += part;
  if (mine.strays > 0) arrays.check_ids();
  std::array sums{mine.falls, mine.skew, mine.loops, arrays.entries() - mine.loops};
  comm.reduce(sums, Reduction::sum);
  return {sums[0] == 0, sums[1] == 0 && arrays.columns <= kMostShardVertices, sums[2], sums[3]};
}

}  // namespace motley
#endif
