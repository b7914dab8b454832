// Iterated greedy (Culberson): first fit again, one old class after another. A vertex of the i-th class
// finds one of the first i colors free, so no pass adds a color.
#include "improve/classes/classes.hpp"

#include <numeric>

#include "base/hash.hpp"
#include "schedule/team.hpp"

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

}  // namespace

Color recolor(Comm& comm, const Task& task, MakeKernel make_kernel, Colors& colors, std::uint64_t seed,
              std::uint64_t pass) {
  const Classes classes(comm, task.shard, colors);
  Coloring fresh{Colors(task.shard.size, classes.count())};
  const std::unique_ptr<Kernel> kernel = make_kernel(comm, task, fresh, true);
  Team team(*kernel, thread_count());
  for (const Code code : order_classes(classes, seed, pass)) {
    team.color_independent(classes.owned(code));
    kernel->exchange(Changed::only(classes.owned(code)));
  }
  colors = std::move(fresh.colors);
  return count_classes(comm, task.shard, colors);
}

}  // namespace motley
