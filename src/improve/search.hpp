#pragma once

#include "improve/improve.hpp"

namespace motley {

// A core of up to this many list entries fits on any rank; so does one of a rank's share of the graph.
inline constexpr Offset kEntriesThatFit = Offset{1} << 24;

// Collective. The search of `--improve`. It never adds a color.
Bound search(Comm& comm, const Shard& shard, const Settings& settings, Colors& colors, Progress& progress,
             Offset entries_that_fit = kEntriesThatFit);

}  // namespace motley
