#include "speculate/tiling.hpp"

#include <cstring>
#include <numeric>

namespace motley {
namespace {

constexpr Vertex kMostPlanes = 6;  // in a period

template <class AnyList, class Narrow>
class Tiling {
 public:
  Tiling(AnyList lists, Narrow* codes, Vertex reach) : lists_(lists), codes_(codes), reach_(reach) {}

  // Copies from `v` towards `end`, and returns how far it came. No vertex of [model, v) may be on the seam.
  Vertex copy(Vertex model, Vertex v, Vertex end) const {
    const Vertex period = find_period(model, v, end);
    if (period == 0) return v;
    // A sample then falls in each plane, and so also in one that wraps round to the first.
    const Vertex step = std::min(reach_ / 2, period);
    for (; end - v >= step && rows_repeat(v, step, period); v += step)
      std::memcpy(codes_ + v, codes_ + v - period, step * sizeof(Narrow));
    return v;
  }

 private:
  // One of a vertex's far neighbors lies straight below it, which gives the length of a plane.
  Vertex find_period(Vertex model, Vertex v, Vertex end) const {
    if (end - v < reach_) return 0;
    for (std::uint64_t planes = 1; planes <= kMostPlanes; ++planes) {
      for (const auto u : lists_[v]) {
        if (u >= v || v - u < reach_ / 4 || planes * (v - u) > v - model) continue;
        const auto period = static_cast<Vertex>(planes * (v - u));
        if (std::equal(codes_ + v - reach_, codes_ + v, codes_ + v - period - reach_) &&
            rows_repeat(v, reach_, period))
          return period;
      }
    }
    return 0;
  }

  // Of the ids it reads only the last row's. Their sum does not depend on their order.
  bool rows_repeat(Vertex v, Vertex count, Vertex period) const {
    const auto sum = [this](Vertex row) {
      return std::accumulate(lists_[row].begin(), lists_[row].end(), GlobalId{0});
    };
    const Vertex last = v + count - 1;
    prefetch(lists_[last].data());
    return all_rise(lists_.offsets + v + 1 - period, count, period,
                    lists_.offsets[v] - lists_.offsets[v - period]) &&
           sum(last) == sum(last - period) + GlobalId{period} * lists_.degree(last);
  }

  AnyList lists_;
  Narrow* codes_;
  Vertex reach_;
};

}  // namespace

Vertex color_by_tiling(const Shard& shard, Sweeper& sweeper, Colors& colors, Vertex reach, Vertex begin,
                       Vertex end) {
  sweeper.expect(begin, end);
  Vertex v = begin;
  for (Vertex copied_to = begin; v < end;) {
    // Where the colors never come round, the looks grow ever rarer.
    const Vertex stop = v + std::min(std::max(reach / 2, (v - copied_to) / 8), end - v);
    if (v = sweeper.color(v, stop); v < stop) break;
    if (v - begin <= reach) continue;
    const Vertex model = std::max(begin + reach, sweeper.seam.empty() ? 0 : sweeper.seam.back() + 1);
    v = visit_both(shard, colors,
                   [&](auto lists, auto* codes) { return Tiling(lists, codes, reach).copy(model, v, end); });
    if (v > stop) copied_to = v;
  }
  return v;
}

}  // namespace motley
