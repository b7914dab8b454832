#include "verify/lists.hpp"

#include <array>

#include "base/parallel.hpp"

namespace motley {
namespace {

enum Sum { kUntidy, kSkew, kLoops, kAlike, kSums };
using Sums = std::array<std::uint64_t, kSums>;

constexpr std::uint64_t scatter(std::uint64_t id) {
  const std::uint64_t product = (id + 1) * 0x9e3779b97f4a7c15;
  return product ^ product >> 32;
}

// With x = scatter(), an entry adds x(v) x(u) (x(u) - x(v)) to the skew, and its mirror image takes that
// away.
template <class AnyList, class Values>
Sums inspect(AnyList lists, Vertex begin, Vertex end, GlobalId first, GlobalId vertices, Values colors) {
  constexpr bool kColored = std::is_pointer_v<Values>;
  const auto color_of = [&]([[maybe_unused]] GlobalId v) {
    if constexpr (kColored)
      return colors[v];
    else
      return v + 1;
  };
  Sums sums{};
  for (Vertex row = begin; row < end; ++row) {
    const GlobalId v = first + row;
    const auto color = color_of(v);
    GlobalId least = 0;
    std::uint64_t plain = 0;
    std::uint64_t squares = 0;
    for (const GlobalId u : lists[row]) {
      if (u < least || u >= vertices) [[unlikely]]
        return {1};
      least = u + 1;
      plain += scatter(u);
      squares += scatter(u) * scatter(u);
      if (color_of(u) == color) [[unlikely]]
        ++sums[u == v ? kLoops : kAlike];
    }
    sums[kSkew] += scatter(v) * (squares - scatter(v) * plain);
    sums[kAlike] += color == 0 ? 1 : 0;
  }
  return sums;
}

}  // namespace

Inspection inspect_lists(Comm& comm, const AnyLists& lists, const Ranges& ranges, AnyColors colors) {
  const GlobalId first = ranges.first(comm.rank());
  const auto run = [&](Vertex begin, Vertex end) {
    return std::visit(
        [&](auto each, auto values) { return inspect(each, begin, end, first, ranges.total(), values); },
        lists, colors);
  };
  Sums sums{};
  for (const Sums& part : map_blocks(0, static_cast<Vertex>(ranges.count(comm.rank())), run, kGrain / 4)) {
    std::transform(part.begin(), part.end(), sums.begin(), sums.begin(), std::plus());
  }
  comm.reduce(sums, Reduction::sum);
  return {sums[kUntidy] == 0 && sums[kSkew] == 0, sums[kLoops], sums[kAlike]};
}

}  // namespace motley
