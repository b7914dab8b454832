// Lists that are exactly a symmetric stencil's are symmetric. That takes one pass with no look-ups, since
// along a line each point's lists are those of the point before, with its ids shifted.
#include "stencil/stencil.hpp"

namespace motley {
namespace {

// Whether each of `count` values is `rise` less than the one `distance` places on.
template <class T>
bool all_rise(const T* values, std::size_t count, std::size_t distance, std::size_t rise) {
  T odd = 0;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count; ++i) odd |= (values[i + distance] - values[i]) ^ static_cast<T>(rise);
  return odd == 0;
}

// The offsets ascend by the ids that they lead to. A row may lack its own id.
template <class Id>
bool is_stencils_list(const Box& box, std::span<const Point> offsets, const Point& from,
                      std::span<const Id> list, GlobalId own, GlobalId origin) {
  auto next = list.begin();
  for (const Point& offset : offsets) {
    const Point to{from[0] + offset[0], from[1] + offset[1], from[2] + offset[2]};
    if (!box.holds(to)) continue;
    for (GlobalId id = origin + box.index_of(to), end = id + box.unknowns; id < end; ++id) {
      if (next != list.end() && *next == id) {
        ++next;
      } else if (id != own) {
        return false;
      }
    }
  }
  return next == list.end();
}

}  // namespace

bool stencil_proves_symmetry(const Shard& shard, const Stencil& stencil) {
  const Box& box = stencil.box;
  std::vector<Point> offsets(stencil.offsets.begin(), stencil.offsets.end());
  std::ranges::sort(offsets, {}, [](const Point& offset) { return Point{offset[2], offset[1], offset[0]}; });
  if (!std::ranges::all_of(offsets, [&](const Point& offset) {
        return stencil.offsets.contains({-offset[0], -offset[1], -offset[2]});
      }))
    return false;
  const std::int64_t reach = (*stencil.offsets.rbegin())[0];
  const auto unknowns = static_cast<Vertex>(box.unknowns);
  const auto is_odd_line = [&](GlobalId line) {
    return shard.visit([&](auto lists) {
      Point point = box.point_of(line * box.sides[0] * unknowns);
      for (std::int64_t& x = point[0]; x < box.sides[0]; ++x) {
        const auto first = static_cast<Vertex>(shard.first + box.index_of(point));
        for (Vertex v = first; v < first + unknowns; ++v) {
          if (!is_stencils_list(box, offsets, point, lists[v], v, shard.origin)) return true;
        }
        // From here on no offset leaves the line, up to the same distance from its end.
        if (const std::int64_t alike = box.sides[0] - 2 * reach - 1; x == reach && alike > 0) {
          const Offset entries = shard.entries(first, first + unknowns);
          if (!all_rise(lists.offsets + first + 1, alike * unknowns, unknowns, entries) ||
              !all_rise(lists[first].data(), alike * entries, entries, unknowns))
            return true;
          x += alike;
        }
      }
      return false;
    });
  };
  const GlobalId lines = box.sides[1] * box.sides[2];
  return sum_over(0, lines, is_odd_line, grain_of(lines, shard.entries())) == 0;
}

}  // namespace motley
