#include "api/call.hpp"
#include "api/result.hpp"
#include "base/parallel.hpp"
#include "improve/improve.hpp"
#include "pipeline/solve.hpp"
#include "shard/shard.hpp"
#include "speculate/speculative.hpp"

namespace motley {
namespace {

bool is_default(const Settings& s) {
  return s.problem == Problem::distance1 && s.algorithm == Algorithm::speculative &&
         s.order == Order::natural && !s.deterministic && s.recolor == 0 && s.improve == 0 && !s.balance;
}

// Vertices of the highest color, where first fit met the most others, and their neighbors. Ascending.
template <class AnyList>
std::vector<Vertex> around_highest_color(AnyList lists, std::span<const Color> colors, Color highest) {
  constexpr std::size_t kEntries = 1 << 14;
  std::vector<Vertex> near;
  std::size_t entries = 0;
  for (auto at = colors.begin();
       entries < kEntries && (at = std::find(at, colors.end(), highest)) != colors.end(); ++at) {
    near.push_back(static_cast<Vertex>(at - colors.begin()));
    for (const auto u : lists[near.back()]) {
      if (entries > 4 * kEntries) break;
      near.push_back(static_cast<Vertex>(u));
      entries += std::min<std::size_t>(lists.degree(near.back()), 256) + 16;
    }
    entries += 16;
  }
  std::sort(near.begin(), near.end());
  near.erase(std::unique(near.begin(), near.end()), near.end());
  return near;
}

// The search for a bound needs a shard, so it gets a small subgraph.
Bound bound_from_sample(const View& view, std::span<const Color> colors, Color count) {
  return view.visit([&](auto lists) {
    const std::vector<Vertex> near = around_highest_color(lists, colors, count - 1);
    Rows rows{Ranges::even(near.size(), 1), Buffer<Offset>::zeroed(near.size() + 1)};
    std::vector<Vertex> targets;
    std::vector<Color> their_colors;
    for (Vertex i = 0; i < near.size(); ++i) {
      const auto list = lists[near[i]];
      auto mine = list.begin();
      for (auto other = near.begin();
           mine != list.end() && (other = std::lower_bound(other, near.end(), *mine)) != near.end();) {
        if (*other == *mine && *other != near[i])
          targets.push_back(static_cast<Vertex>(other - near.begin()));
        mine = *other == *mine ? mine + 1 : std::lower_bound(mine, list.end(), *other);
      }
      rows.offsets[i + 1] = targets.size();
      their_colors.push_back(colors[near[i]]);
    }
    rows.targets = Buffer<Vertex>::borrowed(targets.data(), targets.size());
    const Shard sample = make_shard(solo(), std::move(rows));
    Bound bound = cheap_bound(solo(), {sample}, Colors::from_plain(their_colors), count);
    for (GlobalId& id : bound.clique) id = near[id];
    return bound;
  });
}

}  // namespace

std::optional<Result> color_in_place(Csr& csr, const Settings& settings, const Stopwatch& watch) {
  if (!is_default(settings) || !csr.counts_from_zero()) return {};
  Shard frame;
  frame.last = frame.size = csr.rows();
  frame.ranges = frame.input_ranges = Ranges::even(csr.rows(), 1);
  const View view(frame, csr.lists());

  Report report;
  report.seconds.read = watch.seconds();
  const Coloring coloring = color_speculatively(solo(), view, 0);
  Buffer<Color> colors = coloring.colors.plain(0, frame.size);
  describe(solo(), frame, colors, coloring.conflicts, watch.seconds() - report.seconds.read, report);

  if (!settings.trusted) {
    const Inspection found = coloring.colors.visit(
        [&](const auto* codes) { return inspect_lists(solo(), view.lists, frame.ranges, codes); });
    if (!found.tidy || found.clashes > 0) return {};
    report.valid = true;
    report.edges = (csr.entries() - found.loops) / 2;
    Bound bound = bound_from_sample(view, colors, report.colors);
    report.lower_bound = bound.colors;
    report.optimal = bound.colors == report.colors;
    report.clique = std::move(bound.clique);
  }
  close_report(solo(), watch.seconds(), report);
  return ResultMaker::make(std::move(colors), std::move(report));
}

}  // namespace motley
