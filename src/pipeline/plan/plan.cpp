#include "pipeline/plan/plan.hpp"

#include "pipeline/plan/planner.hpp"

namespace motley {
namespace {

struct Strategy {
  Plan (*plan)(Comm&, const Task&, const Settings&);
  Needs (*needs)(const Settings&, bool alone);
};

// A new kind of rivalry does not compile until it has a case here.
Strategy strategy_for(const Settings& settings) {
  switch (record_of(settings.problem).rivalry) {
    case Rivalry::neighbors:
      return {plan_over_lists, needs_over_lists};
    case Rivalry::open_nets:
    case Rivalry::closed_nets:
      return {plan_over_nets, needs_over_nets};
    case Rivalry::paths:
    case Rivalry::cycles:
      return {plan_over_paths, needs_over_paths};
    case Rivalry::entries:
      return {plan_in_layers, [](const Settings&, bool) { return Needs::tidy; }};
  }
  __builtin_unreachable();
}

std::string describe_blocks(const Schedule& schedule, bool alone) {
  if (schedule.blocks == Schedule::Blocks::long_) {
    const std::size_t count = schedule.long_blocks.cuts.size();
    if (!alone) return "long blocks";
    return fmt::format("{} long block{}", count, count == 1 ? "" : "s");
  }
  return schedule.steps.size() > 1 ? fmt::format("chunks in {} steps", schedule.steps.size()) : "chunks";
}

}  // namespace

Plan make_plan(Comm& comm, const Task& task, const Settings& settings) {
  return strategy_for(settings).plan(comm, task, settings);
}

Needs needs_of(const Settings& settings, bool alone) {
  return settings.improve > 0 || settings.synchronous ? Needs::tidy
                                                      : strategy_for(settings).needs(settings, alone);
}

std::string Plan::describe(const Settings& settings, Form form, bool alone) const {
  constexpr std::array kMethods{"speculative",
                                "waiting in order",
                                "rank by rank",
                                "class by class",
                                "class by class",
                                "long blocks over moved shards",
                                "round robin",
                                "greedy",
                                "greedy behind the order",
                                "gm1",
                                "gm2",
                                "jp",
                                "luby",
                                "segments",
                                "speculative",
                                "rank by rank",
                                "speculative",
                                "gathered on rank 0",
                                "in layers"};
  constexpr std::array kForms{"sorted lists", "unsorted lists", "one-way lists"};
  return fmt::format(
      "{}{}{}, {} order, {}", kMethods.at(static_cast<std::size_t>(method)),
      method == Method::speculative ? fmt::format(" {}", describe_blocks(schedule, alone)) : "",
      workers.tiled_reach > 0 ? ", tiled" : "", name_of(settings.order),
      reads.empty() ? kForms.at(static_cast<std::size_t>(form)) : reads);
}

}  // namespace motley
