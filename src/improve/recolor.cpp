// Iterated greedy (Culberson): first fit again, one old class after another. A vertex of the i-th class
// finds one of the first i colors free, so no pass adds a color.
#include "improve/recolor.hpp"

#include <numeric>

#include "base/hash.hpp"
#include "color/first_fit.hpp"
#include "improve/classes.hpp"

namespace motley {
namespace {

// Reversing gains most at first; the other orders keep it from going round in circles.
std::vector<Code> order_classes(const Classes& classes, std::uint64_t seed, std::uint64_t pass) {
  std::vector<Code> order(classes.count());
  std::iota(order.rbegin(), order.rend(), 1);
  const auto sort_by = [&](const auto& key) {
    std::stable_sort(order.begin(), order.end(), [&](Code a, Code b) { return key(a) > key(b); });
  };
  if (pass % 5 == 2) sort_by([&](Code code) { return classes.sizes()[code]; });
  if (pass % 5 == 4) sort_by([&](Code code) { return mix(seed + pass, code); });
  return order;
}

std::size_t count_rivals(const Shard& shard, Vertex v) {
  std::size_t count = 0;
  for (const Vertex u : shard.neighbors(v)) count += shard.degree(u) + 1;
  return count;
}

template <class Narrow>
void color_class(const Task& task, std::span<const Vertex> members, Narrow* codes) {
  constexpr std::size_t kAhead = 8;  // the members are far apart, so their lists come late otherwise
  const Lists lists = task.shard.lists();
  const auto run = [&](std::size_t begin, std::size_t end) {
    FirstFit first_fit;
    for (std::size_t i = begin; i < end; ++i) {
      if (i + 2 * kAhead < end) __builtin_prefetch(lists.offsets + members[i + 2 * kAhead]);
      if (i + kAhead < end) __builtin_prefetch(lists[members[i + kAhead]].data());
      const Vertex v = members[i];
      const auto rivals = [&](const auto& visit) { task.for_each_rival(v, visit); };
      codes[v] = task.two_steps() ? first_fit.among(count_rivals(task.shard, v), codes, rivals).code
                                  : first_fit(lists[v], codes).code;
    }
  };
  for_blocks(0, members.size(), run, kClassGrain);
}

}  // namespace

Color recolor(Comm& comm, const Task& task, Colors& colors, std::uint64_t seed, std::uint64_t pass) {
  const Classes classes(comm, task.shard, colors);
  Colors fresh(task.shard.size, classes.count());
  for (const Code code : order_classes(classes, seed, pass)) {
    fresh.visit([&](auto* codes) { color_class(task, classes.owned(code), codes); });
    classes.share(code, fresh);
  }
  colors = std::move(fresh);
  return count_classes(comm, task.shard, colors);
}

}  // namespace motley
