#include "kernel/acyclic_fit.hpp"
#include "speculate/paths.hpp"

namespace motley {

Coloring color_acyclically(const Shard& shard, const Course& course) {
  Coloring coloring;
  std::optional<AcyclicFit> fit(std::in_place, shard, course.scattered);
  for (const std::vector<Vertex>& stage : course.stages) {
    std::vector<std::vector<Vertex>> lost(stage.size() - 1);
    coloring.count_team(course.for_each_run(stage, [&](std::span<const Vertex> run, std::size_t i,
                                                       bool shared) { lost[i] = fit->color(run, shared); }));
    const std::vector<Vertex> losers = concatenate(std::move(lost));
    coloring.conflicts += losers.size();
    fit->color(losers, false);
  }
  if (fit->spoiled()) fit.emplace(shard, course.scattered).color(course.sequence, false);
  coloring.colors = Colors::from_codes(fit->codes());
  return coloring;
}

}  // namespace motley
