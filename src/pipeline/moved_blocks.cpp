#include "pipeline/moved_blocks.hpp"

#include "published/published.hpp"
#include "speculate/blocks.hpp"
#include "speculate/speculative.hpp"

namespace motley {
namespace {

// The shard without its edges between blocks.
Shard blocks_apart(const Shard& shard, std::span<const std::uint32_t> block_of) {
  Shard apart{shard.first, shard.last, shard.size, Buffer<Offset>::zeroed(std::size_t{shard.size} + 1)};
  const auto together = [&](Vertex v) { return [&, v](Vertex u) { return block_of[u] == block_of[v]; }; };
  for_each_index(shard.first, shard.last, [&](Vertex v) {
    apart.offsets[v] = std::count_if(shard.neighbors(v).begin(), shard.neighbors(v).end(), together(v));
  });
  apart.targets = Buffer<Vertex>(exclusive_scan(apart.offsets));
  for_each_index(shard.first, shard.last, [&](Vertex v) {
    std::copy_if(shard.neighbors(v).begin(), shard.neighbors(v).end(),
                 apart.targets.data() + apart.offsets[v], together(v));
  });
  apart.links = shard.links;
  apart.boundary = shard.boundary;
  apart.migrated = true;
  apart.input_ids = Buffer<GlobalId>::borrowed(shard.input_ids.data(), shard.size);
  return apart;
}

}  // namespace

Coloring color_moved_blocks(Comm& comm, const Shard& shard, std::span<const GlobalId> cuts) {
  Buffer<std::uint32_t> block_of(shard.size);
  for_each_index(0, shard.size, [&](Vertex v) {
    block_of[v] = std::upper_bound(cuts.begin(), cuts.end(), shard.input_ids[v]) - cuts.begin() - 1;
  });
  Coloring coloring = color_jones_plassmann(comm, blocks_apart(shard, block_of), {}, 0);
  const std::unique_ptr<Kernel> kernel = make_list_kernel(comm, {shard}, {thread_count()}, coloring);
  kernel->exchange(Changed::all(shard));
  align_palettes(comm, shard, block_of, cuts.size(), coloring.colors);
  kernel->exchange(Changed::all(shard));

  std::vector<Vertex> losers = coloring.colors.visit([&](const auto* codes) {
    return collect<Vertex>(shard.first, shard.last, [&](Vertex v, std::vector<Vertex>& out) {
      const auto beats = [&](Vertex u) { return codes[u] == codes[v] && block_of[u] < block_of[v]; };
      if (std::any_of(shard.neighbors(v).begin(), shard.neighbors(v).end(), beats)) out.push_back(v);
    });
  });
  kernel->uncolor(losers);
  kernel->exchange(Changed::only(losers));
  color_in_order(comm, *kernel, std::move(losers), Keys::zeroed(std::size_t{shard.size} + 1));
  return coloring;
}

}  // namespace motley
