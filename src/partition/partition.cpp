#include "partition/partition.hpp"

#include <filesystem>
#include <optional>

#include "io/bytes/output_file.hpp"
#include "io/number_file.hpp"
#include "partition/assignment.hpp"
#include "partition/cells.hpp"
#include "partition/metis.hpp"
#include "partition/parts.hpp"
#include "shard/shard.hpp"

namespace motley {
namespace {

// Up to this much work, METIS takes the whole graph in about a tenth of a second.
constexpr std::uint64_t kSmallGraph = std::uint64_t{1} << 20;

// METIS's parts, unless the blocks are as good.
std::optional<Parts> better_than_blocks(Comm& comm, const Shard& blocks, std::uint64_t seed,
                                        Progress& progress) {
  const std::uint64_t block_cut = comm.sum(blocks.cut_entries) / 2;
  if (block_cut == 0) return {};
  const bool small = comm.sum(work_of(blocks)) <= kSmallGraph;
  Assignment assignment(
      comm, blocks, small ? partition_whole(comm, blocks, seed) : partition_contracted(comm, blocks, seed),
      seed);
  progress.advance(0.4);
  if (assignment.rebalance() || !small) {
    smooth(comm, blocks, assignment, block_cut);
    assignment.rebalance();
  }
  progress.advance(0.7);
  // With a few heavy vertices no partition is balanced, and a low cut may just mean idle ranks.
  if (!assignment.balanced() && assignment.heaviest() > comm.max(work_of(blocks))) return {};
  if (edge_cut(comm, blocks, assignment.parts()) >= block_cut) return {};
  return assignment.take_parts();
}

Parts read_parts(Comm& comm, const Shard& blocks, const std::string& path) {
  std::error_code ignored;
  if (comm.rank() == 0 &&
      std::filesystem::status(path, ignored).type() == std::filesystem::file_type::not_found) {
    throw bad_input("--partition {}: no such file, and not metis, metis-whole or block", path);
  }
  return with_ghosts(comm, blocks, read_numbers(comm, path, blocks.ranges, comm.size(), "part"));
}

void save_parts(Comm& comm, const Shard& blocks, const std::optional<Parts>& parts, const std::string& path) {
  if (parts) return write_numbers(comm, path, {parts->data() + blocks.first, blocks.owned()});
  write_numbers(comm, path, std::vector<Part>(blocks.owned(), comm.rank()));
}

}  // namespace

Partitioned partition(Comm& comm, Rows&& rows, const PartitionOptions& options, Progress& progress) {
  progress.begin("partition");
  if (!options.save_to.empty()) check_writable(comm, options.save_to);
  Shard blocks = make_shard(comm, std::move(rows));
  std::string method = options.method;
  std::optional<Parts> parts;
  if (method == "metis") {
    if (!comm.alone()) parts = better_than_blocks(comm, blocks, options.seed, progress);
  } else if (method == "metis-whole") {
    if (!comm.alone()) parts = partition_whole(comm, blocks, options.seed);
  } else if (method != "block") {
    parts = read_parts(comm, blocks, std::exchange(method, "file"));
  }
  if (!options.save_to.empty()) save_parts(comm, blocks, parts, options.save_to);
  if (!parts) return {std::move(blocks), "block"};
  if (comm.alone()) return {std::move(blocks), method};
  return {migrate(comm, std::move(blocks), std::move(*parts)), method};
}

}  // namespace motley
