#include "improve/classes/shave.hpp"

namespace motley {
namespace {

template <class AnyList, class Narrow>
bool move_below(const Shard& shard, AnyList lists, Narrow* codes, Vertex v, Code top) {
  constexpr Vertex kSeveral = kNoVertex - 1;
  const auto holders_around = [&](Vertex center) {
    std::vector<Vertex> holders(std::size_t{top} + 1, kNoVertex);
    for (const auto u : lists[center]) {
      if (u >= shard.size || u == center) continue;
      Vertex& holder = holders[std::min<Code>(codes[u], top)];
      holder = holder == kNoVertex ? static_cast<Vertex>(u) : kSeveral;
    }
    return holders;
  };
  const auto first_free = [&](const std::vector<Vertex>& holders, Code not_this) {
    Code code = 1;
    while (code < top && (holders[code] != kNoVertex || code == not_this)) ++code;
    return code;
  };
  const std::vector<Vertex> holders = holders_around(v);
  codes[v] = first_free(holders, 0);
  for (Code code = 1; code < top && codes[v] == top; ++code) {
    if (!shard.owns(holders[code])) continue;
    const Code other = first_free(holders_around(holders[code]), code);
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
