// Highway compiles this file once for each instruction set, and the compiler vectorizes its plain loops.
#include "graph/inspect.hpp"

#include <chrono>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "graph/inspect.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "base/hash.hpp"
#include "comm/collectives.hpp"
#include "graph/pieces.hpp"
#include "graph/shares.hpp"

HWY_BEFORE_NAMESPACE();
namespace motley::HWY_NAMESPACE {

// A bijection. The square breaks up the sums that a lattice's neighbors share.
HWY_INLINE std::uint32_t scatter(std::uint32_t id, std::uint32_t seed) {
  std::uint32_t x = (id ^ seed) * 0x9e3779b1;
  x ^= x >> 15;
  x *= 2 * x + 1;
  return x ^ x >> 16;
}

// An entry adds the odd product of its ends' hashes to the skew, and its mirror image takes that away.
HWY_INLINE std::uint32_t skew_between(std::uint32_t row_hash, std::uint32_t id_hash) {
  const std::uint32_t flip =
      static_cast<std::int32_t>(id_hash) < static_cast<std::int32_t>(row_hash) ? ~0U : 0U;
  return ((((id_hash | 1) * (row_hash | 1)) ^ flip) - flip) & (id_hash == row_hash ? 0U : ~0U);
}

// Only the skew's low 32 bits count.
template <class OffsetType, class Id>
HWY_NOINLINE void inspect_lists(BasicLists<OffsetType, Id> lists, const Arrays& arrays, std::uint32_t seed,
                                Vertex begin, Vertex end, Findings& sums) {
  constexpr std::size_t kFilled = 16;                        // places at a time; most rows take one step
  alignas(kCacheLine) std::uint32_t rows[kPiece + kFilled];  // the hash of each entry's row
  alignas(kCacheLine) std::uint32_t hashes[kPiece];          // of the rows
  const auto first_id = static_cast<std::uint32_t>(arrays.first_row + arrays.index_base);
  const Id base = arrays.index_base;
  const auto count = static_cast<Id>(arrays.id_count(sizeof(Id)));
  for (Pieces pieces(lists, begin, end); !pieces.done();) {
    const auto piece = pieces.next();
    const Id* const ids = piece.ids.data();
    const std::size_t size = piece.ids.size();
    const std::uint32_t first = first_id + piece.first_row;
    for (std::uint32_t i = 0, all = static_cast<std::uint32_t>(piece.rows); i < all; ++i)
      hashes[i] = scatter(first + i, seed);
    const Offset start = piece.bounds[0];
    for (std::size_t i = 0, from = 0, to = 0; i < piece.rows; ++i, from = to) {
      to = piece.bounds[i + 1] - start;
      const std::uint32_t hash = hashes[i];
      do {
        __builtin_prefetch(ids + from + kPiece);
        for (std::size_t j = 0; j < kFilled; ++j) rows[from + j] = hash;
      } while ((from += kFilled) < to);
    }
    if (size == 0) continue;
    Id largest = 0;
    std::uint32_t falls = piece.goes_on && *ids <= *(ids - 1) ? 1 : 0;
    std::uint32_t loops = 0;
    std::uint32_t skew = 0;
    const auto add = [&](std::size_t i) {
      largest = std::max<Id>(largest, ids[i] - base);
      const std::uint32_t x = scatter(static_cast<std::uint32_t>(ids[i]), seed);
      skew += skew_between(rows[i], x);
      loops -= x == rows[i] ? ~0U : 0U;
    };
    for (std::size_t i = 0; i + 1 < size; ++i) {
      add(i);
      falls |= (rows[i + 1] == rows[i] ? ~0U : 0U) & (ids[i + 1] <= ids[i] ? ~0U : 0U);
    }
    add(size - 1);
    sums += {largest >= count ? 1U : 0U, falls, skew, loops};
  }
}

Findings inspect_rows(const Arrays& arrays, std::uint32_t seed, Vertex begin, Vertex end) {
  Findings sums;
  arrays.visit([&](auto lists) { inspect_lists(lists, arrays, seed, begin, end, sums); });
  return sums;
}

}  // namespace motley::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace motley {

HWY_EXPORT(inspect_rows);

Inspection inspect(Comm& comm, const Arrays& arrays) { return Inspector(comm, arrays).finish(); }

Inspector::Inspector(Comm& comm, const Arrays& arrays)
    : comm_(comm),
      arrays_(arrays),
      seed_(static_cast<std::uint32_t>(
          comm.sum(mix(std::chrono::steady_clock::now().time_since_epoch().count())))) {}

void Inspector::read(Vertex begin, Vertex end) {
  const Findings part = HWY_DYNAMIC_DISPATCH(inspect_rows)(arrays_, seed_, begin, end);
  const std::scoped_lock lock(adding_);
  found_ += part;
  rows_ += end - begin;
}

Inspection Inspector::finish() {
  if (const Interval all{0, arrays_.rows}; rows_ != all.size()) {
    found_ = {};
    for_rows(arrays_.lists, {&all, 1}, [&](std::size_t, Vertex begin, Vertex end) { read(begin, end); });
  }
  if (found_.strays > 0) arrays_.check_ids();
  const auto [falls, skew, loops, others] =
      sum_each(comm_, found_.falls, found_.skew, found_.loops, arrays_.entries() - found_.loops);
  return {falls == 0,
          static_cast<std::uint32_t>(skew) == 0 && arrays_.columns <= kMostShardVertices,
          loops,
          others,
          static_cast<std::uint32_t>(skew),
          seed_};
}

std::uint32_t Inspection::skew_of(GlobalId row, GlobalId id) const {
  const auto hash = [this](GlobalId each) {
    return HWY_STATIC_DISPATCH(scatter)(static_cast<std::uint32_t>(each), seed);
  };
  return HWY_STATIC_DISPATCH(skew_between)(hash(row), hash(id));
}

}  // namespace motley
#endif
