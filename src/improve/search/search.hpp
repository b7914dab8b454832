#pragma once

#include <optional>

#include "improve/improve.hpp"

namespace motley {

// Collective. The search of `--improve`. It never adds a color. Several ranks gather a core of at most
// `entries_that_fit` list entries; by default that follows from the size of a shard.
Bound search(Comm& comm, const Shard& shard, const Settings& settings, Colors& colors, Progress& progress,
             std::optional<Offset> entries_that_fit = {});

}  // namespace motley
