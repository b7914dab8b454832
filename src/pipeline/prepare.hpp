// From the rows that the ranks read to a task that can be colored.
#pragma once

#include "base/options.hpp"
#include "partition/partition.hpp"
#include "shard/task.hpp"

namespace motley {

struct Prepared {
  Shard shard;
  std::string partition;  // the method that was kept
  Problem problem = Problem::distance1;
  std::optional<Sides> sides;
  double seconds = 0;

  Task task() const { return {shard, problem, sides}; }
};

// Collective.
Prepared prepare(Comm& comm, Rows&& rows, const std::optional<Sides>& sides, PartitionOptions options,
                 const Settings& settings, Progress& progress);

}  // namespace motley
