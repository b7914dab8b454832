// A vertex of the highest class takes the lower color that the fewest of its neighbors have. Those lose it,
// and look for another in the same way. First fit leaves so much room that such a chain soon ends.
//
// Each seam has a zone, in which only vertices with no neighbor past its end move. So all zones of all ranks
// are shaved at once.
#include "improve/classes/shave.hpp"

#include <cstring>

#include "base/hash.hpp"
#include "speculate/blocks.hpp"

namespace motley {
namespace {

struct Zone {
  Vertex begin;
  Vertex end;
  std::uint64_t worth;  // of all colors, in entries read; a class is worth its share of that
};

// A zone begins a reach before its seam, unless the seam before needs that room.
std::vector<Zone> zones_of(const Shard& shard, const LongBlocks& blocks) {
  // An entry costs a dozen of the kernel's here, so a tenth of the colors is worth half of the kernel's time.
  // A short block gets more, since its seam is no shorter.
  constexpr std::uint64_t kShareRead = 2;
  constexpr std::uint64_t kSeamsRead = 64;
  std::vector<Zone> zones;
  for (const Block& block : local_blocks(shard, blocks.cuts)) {
    if (block.begin == block.end) continue;
    Vertex begin = block.begin;
    if (!zones.empty()) {
      const GlobalId length = block.begin - zones.back().begin;
      begin -= static_cast<Vertex>(std::min(blocks.reach, length - std::min(length, 4 * blocks.reach)));
      zones.back().end = begin;
    }
    const auto seam = static_cast<Vertex>(std::min<GlobalId>(blocks.reach, block.end - block.begin));
    const std::uint64_t worth = std::max(shard.work(block.begin, block.end) / kShareRead,
                                         kSeamsRead * shard.work(block.begin, block.begin + seam));
    zones.push_back({begin, block.end, worth});
  }
  return zones;
}

template <class AnyList, class Narrow>
class Shaver {
 public:
  Shaver(AnyList lists, Narrow* codes, const Zone& zone, Code top)
      : lists_(lists), codes_(codes), zone_(zone), top_(top), random_(top), holders_(top + 1) {}

  bool empty_class() {
    std::vector<Vertex> members;
    for (Vertex v = next_member(zone_.begin); v < zone_.end; v = next_member(v + 1)) members.push_back(v);
    const std::uint64_t budget = zone_.worth / top_;
    for (std::size_t i = 0; i < members.size(); ++i) {
      // A class that costs too much shows that early.
      allowed_ = std::min(budget, budget / 8 + even_cut(budget, members.size(), i + 1));
      if (!may_move(members[i])) return false;
      for (int tries = 1; !move_below(members[i]); ++tries) {
        if (tries == kMostTries || read_ > allowed_) return false;
      }
    }
    return true;
  }

 private:
  // A chain that is long or has spread is less likely to end than a new one.
  static constexpr int kLongestChain = 256;
  static constexpr std::size_t kMostWaiting = 16;
  static constexpr int kMostTries = 8;
  static constexpr Vertex kBarred = kNoVertex / 2;

  struct Loss {
    Vertex vertex;
    Narrow code;
  };

  Vertex next_member(Vertex v) const {
    if constexpr (sizeof(Narrow) == 1) {
      const void* found = std::memchr(codes_ + v, static_cast<int>(top_), zone_.end - v);
      return found == nullptr ? zone_.end : static_cast<Vertex>(static_cast<const Narrow*>(found) - codes_);
    }
    return static_cast<Vertex>(std::find(codes_ + v, codes_ + zone_.end, top_) - codes_);
  }

  // A caller's ids are unchecked, but those of a vertex that may move are in range.
  bool may_move(Vertex v) {
    if (v < zone_.begin) return false;
    read_ += lists_.degree(v);
    return std::ranges::all_of(lists_[v], [this](auto u) { return u < zone_.end; });
  }

  void set(Vertex v, Code code) {
    undo_.push_back({v, codes_[v]});
    store_relaxed(codes_[v], code);
  }

  // Leaves all colors as they were if the chain spreads or runs on.
  bool move_below(Vertex v) {
    undo_.clear();
    waiting_.assign(1, {v, codes_[v]});
    set(v, 0);
    for (int step = 0; step < kLongestChain && waiting_.size() <= kMostWaiting && read_ <= allowed_; ++step) {
      const Loss loss = waiting_.back();
      waiting_.pop_back();
      // A list with repeats makes a vertex wait twice.
      if (codes_[loss.vertex] == 0 && !take_color(loss)) break;
      if (waiting_.empty()) return true;
    }
    for (; !undo_.empty(); undo_.pop_back()) store_relaxed(codes_[undo_.back().vertex], undo_.back().code);
    return false;
  }

  bool take_color(Loss loss) {
    const auto list = lists_[loss.vertex];
    std::ranges::fill(holders_, 0);
    for (const auto u : list) ++holders_[std::min<Code>(load_relaxed(codes_[u]), top_)];
    holders_[loss.code] = kBarred;  // or two neighbors would pass it back and forth
    read_ += list.size() + top_;
    if (const auto free = std::find(holders_.begin() + 1, holders_.end() - 1, 0);
        free != holders_.end() - 1) {
      set(loss.vertex, static_cast<Code>(free - holders_.begin()));
      return true;
    }
    for (;;) {
      read_ += list.size() + top_;
      const Code code = least_held();
      if (holders_[code] == kBarred) return false;
      const std::size_t before = waiting_.size();
      for (const auto u : list) {
        if (load_relaxed(codes_[u]) == code)
          waiting_.push_back({static_cast<Vertex>(u), static_cast<Narrow>(code)});
      }
      const auto losers = std::span(waiting_).subspan(before);
      if (std::ranges::all_of(losers, [this](Loss each) { return may_move(each.vertex); })) {
        for (const Loss each : losers) set(each.vertex, 0);
        set(loss.vertex, code);
        return true;
      }
      waiting_.resize(before);
      holders_[code] = kBarred;
    }
  }

  // Among equals, the first from a random start.
  Code least_held() {
    const auto first = holders_.begin() + 1;
    const auto last = holders_.end() - 1;
    const auto start = first + random_.below(last - first);
    const auto late = std::min_element(start, last);
    const auto early = std::min_element(first, start);
    return static_cast<Code>((*early < *late ? early : late) - holders_.begin());
  }

  AnyList lists_;
  Narrow* codes_;
  const Zone& zone_;
  Code top_;
  std::uint64_t read_ = 0;
  std::uint64_t allowed_ = 0;
  Random random_;
  std::vector<Vertex> holders_;  // for each code, how many neighbors of one vertex have it
  std::vector<Loss> waiting_;    // uncolored
  std::vector<Loss> undo_;
};

}  // namespace

// No class is emptied before all above it are, so the colors stay without a gap.
void shave(Comm& comm, const Shard& shard, const LongBlocks& blocks, Coloring& coloring) {
  const auto most =
      static_cast<Code>(comm.max(coloring.conflicts > 0 ? coloring.colors.most(shard.first, shard.last) : 0));
  if (most <= coloring.block_colors) return;
  if (!comm.alone()) {
    update_ghosts(comm, shard, coloring.colors, Changed::all(shard));
    ++coloring.rounds;
  }
  coloring.colors.make_room(most);  // a rank far from the highest class may have narrower codes
  const std::vector<Zone> zones = zones_of(shard, blocks);
  std::atomic<bool> stuck = false;
  for (Code top = most; top > coloring.block_colors; --top) {
    for_tasks(zones.size(), [&](std::size_t z) {
      visit_both(shard, coloring.colors, [&](auto lists, auto* codes) {
        if (!Shaver(lists, codes, zones[z], top).empty_class()) stuck = true;
      });
    });
    if (comm.any(stuck)) return;
  }
}

}  // namespace motley
