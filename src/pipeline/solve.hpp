// From a shard to checked colors: plan, color, improve, verify. The program and every library call come
// through here. All calls are collective.
#pragma once

#include "base/progress.hpp"
#include "graph/arrays.hpp"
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
  std::optional<Form> true_form;  // of a view whose lists refuted a guess; the colors are then no result
};

// A look at a view's lists that must pass before its colors count. A plan that leaves a thread idle gives it
// to that one, so the colorer must cope with lists that will fail it. It inspects them, through the gate if
// there is one, and returns null if they fail.
using Condition = std::function<const Inspection*(IdGate*)>;

// Throws rather than return a coloring that failed its check through the colorer's fault.
Solution solve(Comm& comm, const Task& task, const Settings& settings, Progress& progress, bool check = true,
               const Condition& symmetric = {});

// The stage that colors, alone.
Coloring run_plan(Comm& comm, const Task& task, const Settings& settings, const Plan& plan);

// For a check that the colorer's result failed.
Error own_fault(std::uint64_t count, std::string_view what);

}  // namespace motley
