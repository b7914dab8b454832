// The portfolio needs a whole graph on each rank. One rank has it; several gather the core if that fits,
// and otherwise recolor in place until a lower count makes it worth another try.
#include "improve/search.hpp"

#include "color/algorithms.hpp"
#include "improve/bound.hpp"
#include "improve/classes.hpp"
#include "improve/gathered_core.hpp"
#include "improve/portfolio.hpp"
#include "improve/recolor.hpp"

namespace motley {
namespace {

// All methods are collective, and all ranks agree on the count and the bound.
class Search {
 public:
  Search(Comm& comm, const Shard& shard, const Settings& settings, Colors& colors, Progress& progress)
      : comm_(comm),
        task_{shard},
        seed_(settings.seed),
        deadline_(settings.improve, settings.stop),
        colors_(colors),
        progress_(progress),
        count_(count_classes(comm, shard, colors)),
        bound_(cheap_bound(comm, task_, colors, count_)) {}

  Bound run(Offset entries_that_fit) {
    constexpr Offset kLarge = Offset{1} << 21;
    const Offset entries = comm_.sum(task_.shard.entries());
    if (entries > std::min(kLarge, entries_that_fit)) warm_up();
    if (comm_.alone()) {
      search_whole();
    } else {
      const Offset limit = std::max(entries_that_fit, std::min<Offset>(entries / comm_.size(), 1U << 30));
      while (going()) {
        // A core for several colors fewer saves gathering one for each.
        const Color far = std::max(bound_.colors, count_ - 1 - count_ / 8);
        if (search_core(far, limit) || (far < count_ - 1 && search_core(count_ - 1, limit))) continue;
        for (const Color before = count_; count_ == before;) {
          if (!recolor_once()) return bound_;
        }
      }
    }
    return bound_;
  }

 private:
  // Whether to start a step that takes this long.
  bool going(double seconds = 0) {
    show(progress_, deadline_, count_, bound_.colors);
    return !comm_.any(deadline_.left() <= seconds) && count_ > bound_.colors;
  }

  bool recolor_once() {
    if (!going(pass_seconds_)) return false;
    const Stopwatch watch;
    count_ = recolor(comm_, task_, colors_, seed_, passes_++);
    pass_seconds_ = watch.seconds();
    return true;
  }

  // On a large graph the first gains come fastest with all threads and ranks on one coloring.
  void warm_up() {
    constexpr double kPassesPerOrder = 12;
    constexpr double kShareOfTime = 0.25;
    constexpr int kPatience = 3;
    if (!recolor_once()) return;
    if (going(kPassesPerOrder * pass_seconds_)) {
      Settings strong;
      strong.order = Order::sll;
      strong.seed = seed_;
      adopt(run_algorithm(comm_, task_, strong).colors);
    }
    for (int idle = 0; idle < kPatience && !comm_.any(deadline_.fraction() > kShareOfTime);) {
      const Color before = count_;
      if (!recolor_once()) return;
      idle = count_ < before ? 0 : idle + 1;
    }
    if (going(pass_seconds_)) raise(bound_, cheap_bound(comm_, task_, colors_, count_));
  }

  void adopt(Colors colors) {
    const Color count = count_classes(comm_, task_.shard, colors);
    if (count >= count_) return;
    colors_ = std::move(colors);
    count_ = count;
  }

  void search_whole() {
    if (!going(pass_seconds_)) return;
    Codes codes = to_codes(colors_);
    Bound proved = run_portfolio(comm_, task_.shard, codes, bound_.colors, 0, seed_, deadline_, progress_);
    for (GlobalId& id : proved.clique) id = task_.shard.input_id(static_cast<Vertex>(id));
    raise(bound_, best_of_ranks(comm_, std::move(proved)));
    adopt(to_colors(codes));
  }

  // False if the core for this many colors is too large.
  bool search_core(Color colors, Offset limit) {
    const std::optional<GatheredCore> core =
        GatheredCore::gather(comm_, task_.shard, colors, limit, deadline_);
    if (!core) return false;
    Codes codes = core->restrict(colors_);
    Bound proved = run_portfolio(comm_, core->graph(), codes, bound_.colors, core->reserved(), seed_,
                                 deadline_, progress_);
    for (GlobalId& id : proved.clique) id = core->input_id(static_cast<Vertex>(id));
    raise(bound_, best_of_ranks(comm_, std::move(proved)));
    keep_largest_classes(codes, kNoColor);
    if (highest(codes) < count_) adopt(core->extend(codes));
    return true;
  }

  Comm& comm_;
  const Task task_;
  const std::uint64_t seed_;
  const Deadline deadline_;
  Colors& colors_;
  Progress& progress_;
  Color count_;
  Bound bound_;
  std::uint64_t passes_ = 0;
  double pass_seconds_ = 0;
};

}  // namespace

Bound search(Comm& comm, const Shard& shard, const Settings& settings, Colors& colors, Progress& progress,
             Offset entries_that_fit) {
  return Search(comm, shard, settings, colors, progress).run(entries_that_fit);
}

}  // namespace motley
