// Iterated greedy (Culberson): first fit again, one old class after another. A vertex of the i-th class
// finds one of the first i colors free, so no pass adds a color.
#include "improve/classes/recolor.hpp"

#include <numeric>

#include "base/hash.hpp"
#include "graph/walk.hpp"
#include "improve/classes/classes.hpp"
#include "kernel/first_fit.hpp"
#include "kernel/net_masks.hpp"
#include "shard/halo.hpp"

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

void recolor_neighbors(Comm& comm, const Shard& shard, const Classes& classes, std::span<const Code> order,
                       Colors& fresh) {
  for (const Code code : order) {
    const std::span<const Vertex> members = classes.owned(code);
    fresh.visit([&](auto* codes) {
      const auto run = [&](std::size_t begin, std::size_t end) {
        FirstFit first_fit;
        const Lists lists = shard.lists();
        walk(lists, members.subspan(begin, end - begin),
             [&](Vertex v) { codes[v] = first_fit(lists[v], codes).code; });
      };
      for_blocks(0, members.size(), run, kListGrain);
    });
    update_ghosts(comm, shard, fresh, Changed::only(members));
  }
}

// No two of a class share a net, so each thread has its vertices' masks to itself.
void recolor_nets(Comm& comm, const Task& task, const Classes& classes, std::span<const Code> order,
                  Colors& fresh) {
  NetMasks masks(task, fresh);
  for (const Code code : order) {
    const std::span<const Vertex> members = classes.owned(code);
    const auto run = [&](std::size_t begin, std::size_t end) {
      masks.color({members.data() + begin, end - begin}, NetMasks::Access::exclusive);
    };
    for_blocks(0, members.size(), run, kListGrain);
    masks.enter(update_ghosts(comm, task.shard, fresh, Changed::only(members)).ghosts());
  }
}

}  // namespace

Color recolor(Comm& comm, const Task& task, Colors& colors, std::uint64_t seed, std::uint64_t pass) {
  const Classes classes(comm, task.shard, colors);
  const std::vector<Code> order = order_classes(classes, seed, pass);
  Colors fresh(task.shard.size, classes.count());
  if (task.two_steps()) {
    recolor_nets(comm, task, classes, order, fresh);
  } else {
    recolor_neighbors(comm, task.shard, classes, order, fresh);
  }
  colors = std::move(fresh);
  return count_classes(comm, task.shard, colors);
}

}  // namespace motley
