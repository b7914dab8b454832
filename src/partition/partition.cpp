#include "partition/partition.hpp"

#include <filesystem>
#include <optional>

#include "io/bytes/output_file.hpp"
#include "io/number_file.hpp"
#include "partition/assignment.hpp"
#include "partition/cells.hpp"
#include "partition/metis.hpp"
#include "partition/parts.hpp"
#include "shard/locality.hpp"
#include "shard/shard.hpp"

namespace motley {
namespace {

// Moving a vertex costs hundreds of times what sending its color does.
constexpr std::uint64_t kNegligibleCut = 1024;  // one edge in this many
constexpr std::uint64_t kThinSlabs = 8;  // a lattice with one edge in this many cut has few planes to a rank

// What a cheap look shows, if it shows that no move would repay itself.
std::string reason_to_stay(Comm& comm, const Shard& blocks, const Locality& locality, std::uint64_t edges,
                           std::uint64_t cut, bool small, std::uint64_t seed) {
  if (cut == 0 || (!small && cut * kNegligibleCut <= edges)) return "the input's order cuts few edges";
  if (locality.regular && cut * kThinSlabs <= edges) return "the input's order is regular";
  if (!small && is_tangled(comm, blocks, seed)) return "the graph has no small cut";
  return {};
}

// METIS's parts, unless the blocks are as good; then `reason` says why.
std::optional<Parts> better_than_blocks(Comm& comm, const Shard& blocks, std::uint64_t seed,
                                        Progress& progress, std::string& reason) {
  const auto [entries, cut_entries, work] =
      sum_each(comm, blocks.entries(), blocks.cut_entries, work_of(blocks));
  const std::uint64_t block_cut = cut_entries / 2;
  const bool small = work <= kSmallGraph;
  const Locality locality = measure_locality(comm, {blocks});
  reason = reason_to_stay(comm, blocks, locality, entries / 2, block_cut, small, seed);
  if (!reason.empty()) return {};

  // Moved vertices cost a regular graph colors or rounds, so on a few ranks it takes a far smaller cut.
  constexpr int kFewRanks = 16;
  const std::uint64_t cut_to_beat =
      locality.regular && comm.size() <= kFewRanks ? divide_up(block_cut, 4) : block_cut - block_cut / 16;
  reason = "METIS would gain too little";
  Contracted found =
      small ? Contracted{partition_whole(comm, blocks, seed)} : partition_contracted(comm, blocks, seed);
  Assignment assignment(comm, blocks, std::move(found.parts), seed);
  progress.advance(0.4);
  const bool moved = assignment.rebalance();
  if (moved) found.near_border.reset();
  if (moved || !small) {
    smooth(comm, blocks, assignment, cut_to_beat, std::move(found.near_border));
    assignment.rebalance();
  }
  progress.advance(0.7);
  // With a few heavy vertices no partition is balanced, and a low cut may just mean idle ranks.
  if (!assignment.balanced() && assignment.heaviest() > comm.max(work_of(blocks))) return {};
  // A sample tells a cut that is far smaller.
  const bool clear = !small &&
                     4 * comm.sum(estimate_crossing_entries(blocks, assignment.parts())) < cut_to_beat &&
                     kThinSlabs * cut_to_beat > entries;
  if (!clear && edge_cut(comm, blocks, assignment.parts()) >= cut_to_beat) return {};
  reason.clear();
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
  std::string reason;
  if (method == "metis") {
    if (!comm.alone()) parts = better_than_blocks(comm, blocks, options.seed, progress, reason);
  } else if (method == "metis-whole") {
    if (!comm.alone()) parts = partition_whole(comm, blocks, options.seed);
  } else if (method != "block") {
    parts = read_parts(comm, blocks, std::exchange(method, "file"));
  }
  if (!options.save_to.empty()) save_parts(comm, blocks, parts, options.save_to);
  if (!parts) return {std::move(blocks), "block", reason};
  if (comm.alone()) return {std::move(blocks), method};
  return {migrate(comm, std::move(blocks), std::move(*parts)), method};
}

}  // namespace motley
