#include "graph/shares.hpp"

#include "base/thresholds.hpp"

namespace motley {
namespace {

// In most passes a row costs about as much as this many entries.
constexpr Offset kEntriesInRow = 4;

// About a millisecond. A thread gets several such shares, so that the others can make up for one that wakes
// late or loses its core. Shorter ones would gain less than they cost.
constexpr Offset kWorkInShare = Offset{1} << 21;

Offset work_of(const AnyLists& lists, Interval rows) {
  return std::visit([=](auto each) -> Offset { return each.offsets[rows.end] - each.offsets[rows.begin]; },
                    lists) +
         kEntriesInRow * rows.size();
}

// The first row that has this much work before it, or the end.
Vertex row_after(const AnyLists& lists, Interval rows, Offset work) {
  Interval left = rows;
  while (work > 0 && left.size() > 0) {
    const Vertex middle = left.begin + left.size() / 2;
    if (work_of(lists, {rows.begin, middle}) < work) {
      left.begin = middle + 1;
    } else {
      left.end = middle;
    }
  }
  return left.begin;
}

}  // namespace

Vertex cut_by_work(const AnyLists& lists, Interval rows, std::size_t runs, std::size_t run) {
  return run == runs ? rows.end : row_after(lists, rows, even_cut(work_of(lists, rows), runs, run));
}

void for_rows(const AnyLists& lists, std::span<const Interval> rows, const VisitRows& body) {
  Offset all = 0;
  for (const Interval run : rows) all += work_of(lists, run);
  const auto threads = static_cast<std::size_t>(threads_for(all / 2));
  const std::size_t each =
      threads == 1 ? 1 : std::clamp<Offset>(all / threads / kWorkInShare, 1, Grain::kUneven);
  const std::size_t shares = threads * each;
  for_parts(shares, [&](std::size_t share) {
    const Offset from = even_cut(all, shares, share);
    const Offset to = even_cut(all, shares, share + 1);
    Offset before = 0;
    for (const Interval run : rows) {
      const Offset after = before + work_of(lists, run);
      const auto cut = [&](Offset at) {
        return at >= after ? run.end : row_after(lists, run, at - std::min(at, before));
      };
      if (const Interval part{cut(from), cut(to)}; part.size() > 0) body(share, part.begin, part.end);
      before = after;
    }
  });
}

// A row that is longer than the distance between two probes is hit by one of them.
std::vector<Vertex> find_giants(const AnyLists& lists, Interval rows, int threads) {
  std::vector<Vertex> giants;
  if (threads == 1) return giants;
  std::visit(
      [&](auto each) {
        const Offset entries = each.offsets[rows.end] - each.offsets[rows.begin];
        const Offset shortest = std::max(kLeastGiant, entries / (kGiantsInShare * threads));
        for (Offset probe = shortest - 1; probe < entries; probe += shortest) {
          const auto* const after = std::upper_bound(each.offsets + rows.begin, each.offsets + rows.end,
                                                     each.offsets[rows.begin] + probe);
          const auto row = static_cast<Vertex>(after - each.offsets - 1);
          if (each.degree(row) >= shortest && (giants.empty() || giants.back() != row)) giants.push_back(row);
        }
      },
      lists);
  return giants;
}

}  // namespace motley
