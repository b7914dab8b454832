// From a shard to checked colors: plan, color, improve, verify. The program and every library call come
// through here. All calls are collective.
#pragma once

#include "base/progress.hpp"
#include "motley/report.hpp"
#include "pipeline/plan.hpp"

namespace motley {

// Report's layout is part of the released library, so later keys stand beside it.
struct FullReport : Report {
  std::string plan;
  int threads_used = 1;
};

// The work that a library's caller may do without.
struct Wanted {
  bool check = true;
  bool report = true;  // without it, only `valid` is set
};

struct Solution {
  Colors colors;
  FullReport report;  // the same on all ranks; the caller knows the edges and the other stages' seconds
  std::vector<Phase> phases;  // on this rank
};

// Throws rather than return a coloring that failed its check.
Solution solve(Comm& comm, const Task& task, const Settings& settings, Progress& progress,
               Wanted wanted = {});

// The stage that colors, alone.
Coloring run_plan(Comm& comm, const Task& task, const Settings& settings, const Plan& plan);

// Fills in the figures of the whole run.
void close_report(Comm& comm, double seconds, Report& report);

}  // namespace motley
