// A whole library call, from a caller's arrays to their colors.
#pragma once

#include "base/stopwatch.hpp"
#include "pipeline/solve.hpp"

namespace motley {

struct CallOutcome {
  Colors colors;  // the caller's are [first, last)
  Vertex first = 0;
  Vertex last = 0;
  FullReport report;
};

// Collective. The caller's partition is kept. `watch` began with the call.
CallOutcome run(Comm& comm, const Arrays& arrays, const Settings& settings, bool with_report,
                const Stopwatch& watch);

}  // namespace motley
