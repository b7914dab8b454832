#include "pipeline/prepare.hpp"

#include "base/stopwatch.hpp"
#include "shard/second_layer.hpp"

namespace motley {

Prepared prepare(Comm& comm, Rows&& rows, const std::optional<Sides>& sides, PartitionOptions options,
                 const Settings& settings, Progress& progress) {
  const Stopwatch watch;
  // The deterministic schedules follow the input's order, which only blocks keep in one piece.
  if (settings.deterministic) options.method = "block";
  options.seed = settings.seed;
  progress.begin("partition");
  Partitioned parts = partition(comm, std::move(rows), options, progress);
  if (settings.problem != Problem::distance1) add_second_layer(comm, parts.shard, sides);
  return {std::move(parts.shard), parts.method, settings.problem, sides, comm.max_seconds(watch.seconds())};
}

}  // namespace motley
