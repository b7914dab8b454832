#include "partition/partition.hpp"

#include "graph/make_shard.hpp"
#include "partition/migrate.hpp"
#include "partition/whole.hpp"

namespace motley {

Partitioned partition(Comm& comm, Rows&& rows, const PartitionOptions& options, Progress& progress) {
  progress.begin("partition");
  Shard blocks = make_shard(comm, std::move(rows));
  if (comm.alone() || options.method == "block") return {std::move(blocks), "block"};
  Parts parts = partition_whole(comm, blocks, options.seed);
  return {migrate(comm, std::move(blocks), std::move(parts)), "metis-whole"};
}

}  // namespace motley
