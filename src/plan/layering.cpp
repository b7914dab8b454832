// The plan for a bicoloring, after Coleman and Verma (1998): the longest columns go to forward products and
// the longest rows to reverse ones, in turn.
//
// Lines are put on levels by length. A layer needs at least as many colors as it has members on any one
// crossing line, and one pass finds that for all layers that could be. The best layerings are then shortest
// paths.
#include "plan/layering.hpp"

#include <bit>

#include "shard/halo.hpp"

namespace motley {
namespace {

// Each length up to 8 has a level, and longer ones share two to an octave.
constexpr std::size_t kLevels = 66;
constexpr std::uint8_t level_for(Vertex length) {
  const int shift = std::max(static_cast<int>(std::bit_width(length)), 4) - 2;
  return static_cast<std::uint8_t>(length < 8 ? length : 2 * shift + 2 + (length >> shift));
}
constexpr Vertex shortest_on(std::size_t level) {
  return static_cast<Vertex>(level < 8 ? level : (2 + level % 2) << (level / 2 - 2));
}
static_assert(level_for(kNoVertex) + 1 == kLevels && shortest_on(level_for(13)) == 12);

class LayerPlanner {
 public:
  LayerPlanner(Comm& comm, const Task& task) : task_(task), shard_(task.shard), levels_(shard_.size) {
    rank_levels(comm);
    count_members(comm);
  }

  // The best of this many layers that begins with this side; no layers if there is none.
  Layering best(int side, int layers) {
    known_.assign(2 * (layers + 1) * (count_ + 1) * (count_ + 1), {});
    Layering layering{{}, cheapest(side, layers, count_, count_).colors};
    for (std::size_t own = count_, other = count_; layers > 0 && layering.least_colors < kNever; --layers) {
      const std::size_t low = cheapest(side, layers, own, other).low;
      layering.layers.push_back({side == 0 ? Side::columns : Side::rows, low == 0 ? 0 : shortest_[low]});
      own = std::exchange(other, low);
      side = 1 - side;
    }
    return layering;
  }

 private:
  static constexpr std::uint64_t kNever = std::uint64_t{1} << 40;

  struct Choice {
    std::uint64_t colors = kNever;
    std::size_t low = 0;
    bool known = false;
  };

  // Leaves out the levels that no line is on.
  void rank_levels(Comm& comm) {
    std::vector<std::uint64_t> ranks(kLevels);
    ranks[0] = 1;
    for (Vertex v = shard_.first; v < shard_.last; ++v) ranks[levels_[v] = level_for(shard_.degree(v))] = 1;
    comm.reduce(ranks, Reduction::max);
    for (std::size_t level = 0; level < kLevels; ++level) {
      if (std::exchange(ranks[level], shortest_.size()) != 0) shortest_.push_back(shortest_on(level));
    }
    count_ = shortest_.size();
    for_each_index(shard_.first, shard_.last,
                   [&](Vertex v) { levels_[v] = static_cast<std::uint8_t>(ranks[levels_[v]]); });
    update_ghosts(comm, shard_, levels_.data());
  }

  // Of the most members, from the levels `low` to `high` of a side, on one crossing line up to that level.
  std::size_t cell(int side, std::size_t crossing, std::size_t low, std::size_t high) const {
    return ((side * count_ + crossing) * count_ + low) * count_ + high;
  }

  void count_lines(Vertex begin, Vertex end, std::vector<std::uint64_t>& most) const {
    std::array<Vertex, kLevels> members{};
    std::vector<std::uint8_t> present;
    for (Vertex line = begin; line < end; ++line) {
      // Most members are on the level of the one before, and one addition to a counter would wait for
      // another.
      const std::span<const Vertex> list = shard_.neighbors(line);
      for (auto run = list.begin(); run != list.end();) {
        const std::uint8_t level = levels_[*run];
        const auto next = std::find_if(run + 1, list.end(), [&](Vertex u) { return levels_[u] != level; });
        if (members[level] == 0) present.push_back(level);
        members[level] += static_cast<Vertex>(next - std::exchange(run, next));
      }
      std::sort(present.begin(), present.end());
      for (auto low = present.begin(); low != present.end(); members[*low++] = 0) {
        std::uint64_t* const row = &most[cell(task_.needs_color(line) ? 1 : 0, levels_[line], *low, 0)];
        std::uint64_t sum = 0;
        for (auto high = low; high != present.end(); ++high)
          row[*high] = std::max(row[*high], sum += members[*high]);
      }
      present.clear();
    }
  }

  void count_members(Comm& comm) {
    std::vector<std::vector<std::uint64_t>> parts(threads_for(shard_.work()));
    for_tasks(parts.size(), [&](std::size_t p) {
      const auto cut = [&](std::size_t i) {
        return static_cast<Vertex>(shard_.first + even_cut(shard_.owned(), parts.size(), i));
      };
      parts[p].resize(cell(2, 0, 0, 0));
      count_lines(cut(p), cut(p + 1), parts[p]);
    });
    most_.resize(cell(2, 0, 0, 0));
    for (const std::vector<std::uint64_t>& part : parts)
      std::transform(part.begin(), part.end(), most_.begin(), most_.begin(),
                     [](auto a, auto b) { return std::max(a, b); });
    comm.reduce(most_, Reduction::max);
    for (std::size_t line = 0; line < 2 * count_; ++line) {
      for (std::size_t low = count_; low-- > 0;) {
        for (std::size_t high = low; high < count_; ++high) {
          std::uint64_t& here = most_[cell(0, line, low, high)];
          if (line % count_ > 0) here = std::max(here, most_[cell(0, line - 1, low, high)]);
          if (high > low)
            here = std::max({here, most_[cell(0, line, low + 1, high)], most_[cell(0, line, low, high - 1)]});
        }
      }
    }
  }

  // So many levels are left of the side whose turn it is, and of the other. No layer may be idle.
  Choice cheapest(int side, int layers, std::size_t own, std::size_t other) {
    Choice& choice = known_[((2 * layers + side) * (count_ + 1) + own) * (count_ + 1) + other];
    if (std::exchange(choice.known, true)) return choice;
    for (std::size_t low = layers == 1 ? 0 : 1; low < (layers == 1 ? 1 : own); ++low) {
      const std::uint64_t first = most_[cell(side, other - 1, low, own - 1)];
      const std::uint64_t all = first + (layers == 1 ? 0 : cheapest(1 - side, layers - 1, other, low).colors);
      if (first > 0 && all <= choice.colors) choice = {all, low, true};
    }
    return choice;
  }

  const Task& task_;
  const Shard& shard_;
  Buffer<std::uint8_t> levels_;
  std::vector<Vertex> shortest_;
  std::size_t count_ = 0;
  std::vector<std::uint64_t> most_;
  std::vector<Choice> known_;
};

}  // namespace

std::vector<Layering> find_layerings(Comm& comm, const Task& task) {
  constexpr int kMostLayers = 5;  // each is a pass over the matrix, and more seldom gain a color
  std::vector<Layering> layerings;
  LayerPlanner planner(comm, task);
  for (int layers = 1; layers <= kMostLayers; ++layers) {
    for (const int side : {0, 1}) {
      if (Layering layering = planner.best(side, layers); !layering.layers.empty())
        layerings.push_back(std::move(layering));
    }
  }
  std::stable_sort(layerings.begin(), layerings.end(),
                   [](const Layering& a, const Layering& b) { return a.least_colors < b.least_colors; });
  return layerings;
}

}  // namespace motley
