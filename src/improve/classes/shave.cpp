#include "improve/classes/shave.hpp"

#include "kernel/first_fit.hpp"

namespace motley {
namespace {

// The first code that no neighbor has, `top` at most. The vertex keeps its own in the way.
template <class AnyList, class Narrow>
Code next_fit(const Shard& shard, AnyList lists, const Narrow* codes, Vertex v, Code top) {
  const auto each = [&](const auto& visit) {
    visit(v);
    for (const auto u : lists[v]) {
      if (u < shard.size) visit(u);
    }
  };
  return std::min(top, FirstFit().among(lists.degree(v) + 1, codes, each).code);
}

template <class AnyList, class Narrow>
bool move_below(const Shard& shard, AnyList lists, Narrow* codes, Vertex v, Code top) {
  constexpr Vertex kSeveral = kNoVertex - 1;
  std::vector<Vertex> holders(std::size_t{top} + 1, kNoVertex);
  for (const auto u : lists[v]) {
    if (u >= shard.size || u == v) continue;
    Vertex& holder = holders[std::min<Code>(codes[u], top)];
    holder = holder == kNoVertex ? static_cast<Vertex>(u) : kSeveral;
  }
  codes[v] = next_fit(shard, lists, codes, v, top);
  for (Code code = 1; code < top && codes[v] == top; ++code) {
    if (!shard.owns(holders[code])) continue;
    const Code other = next_fit(shard, lists, codes, holders[code], top);
    if (other == top) continue;
    codes[holders[code]] = other;
    codes[v] = code;
  }
  return codes[v] < top;
}

}  // namespace

void shave(const Shard& shard, Colors& colors) {
  constexpr Code kShareShaved = 16;  // one class in this many; the further ones seldom give way
  const Code most = colors.most(shard.first, shard.last);
  const Code kept = most - most / kShareShaved;
  visit_both(shard, colors, [&](auto lists, auto* codes) {
    for (Code top = most; top > kept; --top) {
      auto* const end = codes + shard.last;
      for (auto* at = std::find(codes + shard.first, end, top); at != end; at = std::find(at, end, top)) {
        if (!move_below(shard, lists, codes, static_cast<Vertex>(at - codes), top)) return;
      }
    }
  });
}

}  // namespace motley
