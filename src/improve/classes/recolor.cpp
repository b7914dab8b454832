// Iterated greedy (Culberson): first fit again, one old class after another. A vertex of the i-th class
// finds one of the first i colors free, so no pass adds a color.
#include "improve/classes/classes.hpp"

#include <numeric>

#include "base/hash.hpp"
#include "improve/core/gathered_core.hpp"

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

// Only their own edges keep the highest classes apart, as long as they stay above the others.
void recolor_highest(Comm& comm, const Task& task, std::uint64_t seed, Coloring& coloring) {
  constexpr std::uint64_t kMostGathered = 2048;  // their edges take a pass of a millisecond or two
  constexpr Code kFewestClasses = 8;             // fewer seldom merge
  constexpr std::uint64_t kPasses = 3;
  if (count_classes(comm, task.shard, coloring.colors) <= 2 * kFewestClasses) return;
  const Classes classes(comm, task.shard, coloring.colors);
  Code kept = classes.count();
  std::vector<Vertex> vertices;
  for (std::uint64_t all = 0; kept > 0 && (all += classes.sizes()[kept]) <= kMostGathered; --kept)
    vertices.insert(vertices.end(), classes.owned(kept).begin(), classes.owned(kept).end());
  if (classes.count() - kept < kFewestClasses) return;

  const GatheredCore top = GatheredCore::among(comm, task.shard, ascending(vertices, task.shard.size));
  Codes codes = top.restrict(coloring.colors);
  for (Code& code : codes) code -= kept;
  Colors colors = Colors::from_codes(codes);
  for (std::uint64_t pass = 0; pass < kPasses; ++pass)
    recolor(solo(), {top.graph()}, make_list_kernel, colors, seed, pass);
  codes = to_codes(colors);
  for (Code& code : codes) code += kept;
  top.write_back(codes, coloring.colors);
  ++coloring.rounds;
}

}  // namespace

void mend(Comm& comm, const Task& task, bool small, std::uint64_t most_rounds, std::uint64_t seed,
          Coloring& coloring) {
  constexpr std::uint64_t kMostPasses = 2;  // they win back what ranks cost a mesh
  for (std::uint64_t pass = 0; small && pass < kMostPasses; ++pass) {
    const Code classes = count_classes(comm, task.shard, coloring.colors);
    if (classes <= 2 || coloring.rounds + classes >= most_rounds) break;
    recolor(comm, task, make_list_kernel, coloring.colors, seed, pass);
    coloring.rounds += classes;
  }
  if (coloring.rounds <= most_rounds) recolor_highest(comm, task, seed, coloring);
}

Color recolor(Comm& comm, const Task& task, MakeKernel make_kernel, Colors& colors, std::uint64_t seed,
              std::uint64_t pass) {
  const Classes classes(comm, task.shard, colors);
  Coloring fresh{Colors(task.shard.size, classes.count())};
  const std::unique_ptr<Kernel> kernel = make_kernel(comm, task, {thread_count()}, fresh);
  for (const Code code : order_classes(classes, seed, pass)) {
    kernel->color_independent(classes.owned(code));
    kernel->exchange(Changed::only(classes.owned(code)));
  }
  colors = std::move(fresh.colors);
  return count_classes(comm, task.shard, colors);
}

}  // namespace motley
