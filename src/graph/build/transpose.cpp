#include "graph/build/group.hpp"

#include <cstring>

#include "base/grow.hpp"
#include "graph/lists.hpp"

namespace motley {
namespace {

// The rows [first, last), whose lists name only rows of [low, high), and other ranks'.
struct Block {
  std::size_t first = 0;
  std::size_t last = 0;
  std::size_t low = 0;
  std::size_t high = 0;
  Buffer<std::uint32_t> places;         // from `low`: its entries for each list, then where they go
  std::span<const Pair<Vertex>> pairs;  // in place of rows
};

std::vector<Block> cut_blocks(const Grouped<Vertex>& lists, Vertex first) {
  const Buffer<Offset>& starts = lists.offsets;
  std::vector<Block> blocks(threads_for(lists.targets.size()));
  const auto cut = [&](std::size_t b) {
    return cut_by_entries(starts.data(), starts.size() - 1, blocks.size(), b);
  };
  for_tasks(blocks.size(), [&](std::size_t b) {
    Block block{cut(b), cut(b + 1), first + starts.size()};
    for (std::size_t v = block.first; v < block.last; ++v) {
      if (starts[v] == starts[v + 1]) continue;
      block.low = std::min<std::size_t>(block.low, lists.targets[starts[v]]);
      block.high = std::max<std::size_t>(block.high, lists.targets[starts[v + 1] - 1] + 1);
    }
    block.high = std::clamp<std::size_t>(block.high, first, first + starts.size() - 1) - first;
    block.low = std::min(std::max<std::size_t>(block.low, first) - first, block.high);
    blocks[b] = std::move(block);
  });
  return blocks;
}

class Transposition {
 public:
  Transposition(Grouped<Vertex>& lists, Half half, Vertex first, std::vector<Block> blocks)
      : lists_(lists),
        starts_(lists.offsets.data()),
        rows_(lists.offsets.size() - 1),
        half_(half),
        first_(first),
        blocks_(std::move(blocks)),
        offsets_(rows_ + 1) {}

  void run() {
    count();
    lay_out();
    grow(lists_.targets, offsets_[rows_], offsets_[rows_]);
    spread();
    scatter();
    lists_.offsets = std::move(offsets_);
  }

 private:
  Offset own_degree(std::size_t v) const { return starts_[v + 1] - starts_[v]; }
  Offset own_start(std::size_t v) const {
    return half_ == Half::lower ? offsets_[v] : offsets_[v + 1] - own_degree(v);
  }

  void count() {
    for_tasks(blocks_.size(), [&](std::size_t b) {
      Block& block = blocks_[b];
      block.places = Buffer<std::uint32_t>::zeroed(block.high - block.low);
      std::uint32_t* const counts = block.places.data();
      const std::size_t low = first_ + block.low;
      const std::size_t reach = block.high - block.low;
      for (const Pair<Vertex> pair : block.pairs) ++counts[pair.from - low];
      const Vertex* const entries = lists_.targets.data();
      for (const Vertex u : std::span(entries + starts_[block.first], entries + starts_[block.last])) {
        if (u - low < reach) ++counts[u - low];
      }
    });
  }

  // Calls body(v, its counter) for each block that reaches the vertices, in the blocks' order.
  template <class Body>
  void for_counters(std::size_t begin, std::size_t end, const Body& body) {
    for (Block& block : blocks_) {
      for (std::size_t v = std::max(begin, block.low); v < std::min(end, block.high); ++v)
        body(v, block.places[v - block.low]);
    }
  }

  void lay_out() {
    const auto measure = [&](std::size_t begin, std::size_t end) {
      for (std::size_t v = begin; v < end; ++v) offsets_[v] = half_ == Half::lower ? own_degree(v) : 0;
      for_counters(begin, end, [&](std::size_t v, std::uint32_t& place) {
        offsets_[v] += std::exchange(place, static_cast<std::uint32_t>(offsets_[v]));
      });
      for (std::size_t v = begin; v < end && half_ == Half::higher; ++v) offsets_[v] += own_degree(v);
    };
    for_blocks(0, rows_, measure, kEven);
    offsets_[rows_] = 0;
    exclusive_scan(offsets_);
    for_blocks(0, rows_, [&](std::size_t begin, std::size_t end) {
      for_counters(begin, end, [&](std::size_t v, std::uint32_t& place) {
        place += static_cast<std::uint32_t>(offsets_[v]);
      });
    });
  }

  // Moves each list up to its final place, the last first. Rows that all land beyond the lists that have yet
  // to move go in parallel.
  void spread() {
    Vertex* const targets = lists_.targets.data();
    const auto move = [&](std::size_t begin, std::size_t end) {
      for (std::size_t v = end; v-- > begin;)
        std::memmove(targets + own_start(v), targets + starts_[v], own_degree(v) * sizeof(Vertex));
    };
    constexpr std::size_t kRows = 256;  // enough to repay a task
    for (std::size_t last = rows_; last > 0;) {
      std::size_t first =
          std::lower_bound(offsets_.begin(), offsets_.begin() + last, starts_[last]) - offsets_.begin();
      if (last - first < kRows) first = last - std::min(last, kRows);  // one block, so in order
      for_blocks(first, last, move, kRows);
      last = first;
    }
  }

  void scatter() {
    for_tasks(blocks_.size(), [&](std::size_t b) {
      std::uint32_t* const places = blocks_[b].places.data();
      const std::size_t low = first_ + blocks_[b].low;
      const std::size_t reach = blocks_[b].high - blocks_[b].low;
      Vertex* const targets = lists_.targets.data();
      // One rank may get most of the pairs, and the others then wait for it.
      constexpr std::size_t kAhead = 16;
      const std::span<const Pair<Vertex>> pairs = blocks_[b].pairs;
      for (std::size_t i = 0; i < pairs.size(); ++i) {
        if (i + 2 * kAhead < pairs.size()) {
          prefetch(places + (pairs[i + 2 * kAhead].from - low));
          prefetch(targets + places[pairs[i + kAhead].from - low]);
        }
        targets[places[pairs[i].from - low]++] = pairs[i].to;
      }
      for (std::size_t v = blocks_[b].first; v < blocks_[b].last; ++v) {
        for (const auto id = static_cast<Vertex>(first_ + v);
             const Vertex u : std::span(targets + own_start(v), own_degree(v))) {
          if (u - low < reach) targets[places[u - low]++] = id;
        }
      }
    });
  }

  Grouped<Vertex>& lists_;
  const Offset* starts_;
  std::size_t rows_;
  Half half_;
  Vertex first_;
  std::vector<Block> blocks_;
  Buffer<Offset> offsets_;
};

}  // namespace

bool add_transpose(Grouped<Vertex>& lists, Half half, Vertex first, std::span<const Pair<Vertex>> foreign) {
  const std::size_t entries = lists.targets.size();
  if (entries + foreign.size() == 0) return true;
  if (2 * entries + foreign.size() > std::numeric_limits<std::uint32_t>::max()) return false;
  std::vector<Block> blocks = cut_blocks(lists, first);
  std::size_t counters = 0;
  for (const Block& block : blocks) counters += block.high - block.low;
  if (counters > lists.offsets.size() + entries / 2) return false;
  if (!foreign.empty()) {
    const auto [low, high] = extremes_of(foreign);
    blocks.insert(half == Half::lower ? blocks.end() : blocks.begin(),
                  Block{0, 0, low - first, high - first + 1, {}, foreign});
  }
  Transposition(lists, half, first, std::move(blocks)).run();
  return true;
}

}  // namespace motley
