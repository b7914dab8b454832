#include "graph/transpose.hpp"

#include "base/parallel.hpp"

namespace motley {
namespace {

constexpr std::size_t kNear = std::size_t{1} << 14;  // this many lists' ends stay in cache

// The rows [first, last), whose lists name only vertices from `reach` on.
struct Block {
  std::size_t reach = 0;
  std::size_t first = 0;
  std::size_t last = 0;
  std::size_t jumps = 0;         // lists that start far from the one before
  Buffer<std::uint32_t> places;  // from `reach`: its entries for each list, then where in the list they go
};

template <class Id>
std::vector<Block> cut_blocks(const Grouped<Id>& lower) {
  const std::size_t rows = lower.offsets.size() - 1;
  std::vector<Block> blocks(threads_for(lower.targets.size()));
  const auto cut = [&](std::size_t b) -> std::size_t {
    const Offset entries = even_cut(lower.targets.size(), blocks.size(), b);
    return b == blocks.size() ? rows
                              : std::lower_bound(lower.offsets.begin(), lower.offsets.end(), entries) -
                                    lower.offsets.begin();
  };
  for_tasks(blocks.size(), [&](std::size_t b) {
    Block block{cut(b), cut(b), cut(b + 1)};
    std::size_t previous = 0;
    for (std::size_t v = block.first; v < block.last; ++v) {
      if (lower.offsets[v] == lower.offsets[v + 1]) continue;
      const std::size_t lowest = lower.targets[lower.offsets[v]];
      block.reach = std::min(block.reach, lowest);
      block.jumps += lowest + kNear - previous > 2 * kNear ? 1 : 0;
      previous = lowest;
    }
    blocks[b] = std::move(block);
  });
  return blocks;
}

}  // namespace

template <class Id>
std::optional<Grouped<Id>> add_transpose(const Grouped<Id>& lower) {
  const std::size_t rows = lower.offsets.size() - 1;
  const Offset* const starts = lower.offsets.data();
  const Id* const entries = lower.targets.data();
  std::vector<Block> blocks = cut_blocks(lower);
  std::size_t counters = 0;
  std::size_t jumps = 0;
  for (const Block& block : blocks) {
    counters += block.last - block.reach;
    jumps += block.jumps;
  }
  if (counters > rows + rows / 8 + lower.targets.size() / 8 || jumps > rows / 2) return {};

  for_tasks(blocks.size(), [&](std::size_t b) {
    Block& block = blocks[b];
    block.places = Buffer<std::uint32_t>::zeroed(block.last - block.reach);
    std::uint32_t* const counts = block.places.data();
    const std::size_t reach = block.reach;
    for (const Id u : std::span(entries + starts[block.first], entries + starts[block.last]))
      ++counts[u - reach];
  });

  Grouped<Id> both{Buffer<Offset>(rows + 1), Buffer<Id>(2 * lower.targets.size())};
  Offset* const offsets = both.offsets.data();
  for_blocks(0, rows, [&](std::size_t begin, std::size_t end) {
    for (std::size_t v = begin; v < end; ++v) offsets[v] = starts[v + 1] - starts[v];
    for (Block& block : blocks) {
      for (std::size_t v = std::max(begin, block.reach); v < std::min(end, block.last); ++v) {
        offsets[v] += std::exchange(block.places[v - block.reach], static_cast<std::uint32_t>(offsets[v]));
      }
    }
  });
  offsets[rows] = 0;
  exclusive_scan(both.offsets);

  for_tasks(blocks.size(), [&](std::size_t b) {
    std::uint32_t* const places = blocks[b].places.data();
    const std::size_t reach = blocks[b].reach;
    Id* const targets = both.targets.data();
    for (std::size_t v = blocks[b].first; v < blocks[b].last; ++v) {
      Id* own = targets + offsets[v];
      for (const Id u : std::span(entries + starts[v], entries + starts[v + 1])) {
        *own++ = u;
        targets[offsets[u] + places[u - reach]++] = static_cast<Id>(v);
      }
    }
  });
  return both;
}

template std::optional<Grouped<std::uint32_t>> add_transpose(const Grouped<std::uint32_t>&);
template std::optional<Grouped<GlobalId>> add_transpose(const Grouped<GlobalId>&);

}  // namespace motley
