// From a shard to checked colors: plan, color, improve, verify. The program and every library call come
// through here. All calls are collective.
#pragma once

#include "base/progress.hpp"
#include "graph/inspect.hpp"
#include "improve/bound/bound.hpp"
#include "pipeline/plan/plan.hpp"

namespace motley {

struct Solution {
  Plan plan;  // without its order
  Coloring coloring;
  Bound bound;                   // what a search proved
  std::uint64_t bytes_sent = 0;  // by this rank
  double seconds = 0;            // on this rank: all that `seconds.color` covers
  bool valid = false;
  std::optional<Inspection> inspection;
  std::optional<Form> true_form;  // of a view whose lists refuted a guess; the colors are then no result
};

// What must pass before the colors count. `lists_too` is for a view that is only guessed to be symmetric.
enum class Scrutiny { nothing, colors, lists_too };

// Throws rather than return a coloring that failed its check through the colorer's fault.
Solution solve(Comm& comm, const Task& task, const Settings& settings, Progress& progress,
               Scrutiny scrutiny = Scrutiny::colors);

// The stage that colors, alone.
Coloring run_plan(Comm& comm, const Task& task, const Settings& settings, const Plan& plan);

// For a check that the colorer's result failed.
Error own_fault(std::uint64_t count, std::string_view what);

}  // namespace motley
