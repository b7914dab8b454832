#include "verify/verify.hpp"

#include <bit>

#include "base/hash.hpp"
#include "shard/halo.hpp"

namespace motley {
namespace {

constexpr std::size_t kFaultsNamed = 5;

void keep_first(std::vector<Fault>& faults) {
  std::sort(faults.begin(), faults.end());
  faults.erase(std::unique(faults.begin(), faults.end()), faults.end());
  faults.resize(std::min(faults.size(), kFaultsNamed));
}

// One thread's share of the check.
class Inspector {
 public:
  Inspector(const Task& task, std::span<const Color> colors)
      : task_(task), shard_(task.shard), colors_(colors) {}

  Verdict inspect(Vertex begin, Vertex end) {
    for (Vertex v = begin; v < end; ++v) {
      const bool colored = task_.needs_color(v);
      if (colored && colors_[v] == kNoColor) {
        note(v, v);
      } else if (!task_.two_steps()) {
        inspect_edges(v);
      } else if (!task_.sides || !colored) {
        inspect_net(v, colored);
      }
    }
    keep_first(verdict_.first_faults);
    return verdict_;
  }

 private:
  // Both ends look, but only the lower counts.
  void inspect_edges(Vertex v) {
    const Color color = colors_[v];
    bool clash = false;
    for (const Vertex u : shard_.neighbors(v)) clash |= colors_[u] == color;
    if (!clash) return;
    for (const Vertex u : shard_.neighbors(v)) {
      if (colors_[u] == color && (v < u || !is_mirrored(v, u))) note(v, u);
    }
  }

  // A ghost's list is out of sight, so the entry is taken to be there.
  bool is_mirrored(Vertex v, Vertex u) const {
    const std::span<const Vertex> list = shard_.neighbors(u);
    return !shard_.owns(u) || std::binary_search(list.begin(), list.end(), v);
  }

  // Two vertices are within two steps if some vertex and its neighbors include both.
  void inspect_net(Vertex v, bool with_center) {
    const std::size_t size = std::bit_ceil(4 * (std::size_t{shard_.degree(v)} + 1));
    const int shift = 64 - std::countr_zero(size);
    holders_.assign(size, kNoVertex);
    const auto enter = [&](Vertex u) {
      const Color color = colors_[u];
      if (color == kNoColor) return;
      std::size_t place = color * 0x9e3779b97f4a7c15 >> shift;
      while (holders_[place] != kNoVertex && colors_[holders_[place]] != color)
        place = (place + 1) & (size - 1);
      if (holders_[place] != kNoVertex) return note(holders_[place], u);
      holders_[place] = u;
    };
    if (with_center) enter(v);
    for (const Vertex u : shard_.neighbors(v)) enter(u);
  }

  void note(Vertex v, Vertex u) {
    constexpr std::size_t kHeld = 1024;
    const GlobalId a = shard_.input_id(v);
    const GlobalId b = shard_.input_id(u);
    ++verdict_.faults;
    verdict_.first_faults.push_back({std::min(a, b), std::max(a, b), colors_[v]});
    if (verdict_.first_faults.size() == kHeld) keep_first(verdict_.first_faults);
  }

  const Task& task_;
  const Shard& shard_;
  std::span<const Color> colors_;
  std::vector<Vertex> holders_;  // a hash table: for each color in the net, a vertex that has it
  Verdict verdict_;
};

}  // namespace

Verdict verify(Comm& comm, const Task& task, std::span<Color> colors) {
  const Shard& shard = task.shard;
  update_ghosts(comm, shard, colors.data());
  const auto inspect = [&](Vertex begin, Vertex end) { return Inspector(task, colors).inspect(begin, end); };
  const std::size_t grain = divide_up(4 * kGrain * (shard.owned() + 1), shard.entries() + shard.owned() + 1);
  Verdict verdict;
  for (const Verdict& part : map_blocks(shard.first, shard.last, inspect, grain)) {
    verdict.faults += part.faults;
    verdict.first_faults.insert(verdict.first_faults.end(), part.first_faults.begin(),
                                part.first_faults.end());
  }
  verdict.faults = comm.sum(verdict.faults);
  if (verdict.faults == 0) return verdict;
  keep_first(verdict.first_faults);
  const Buffer<Fault> all = gather_all_items<Fault>(comm, verdict.first_faults);
  verdict.first_faults.assign(all.begin(), all.end());
  keep_first(verdict.first_faults);
  return verdict;
}

}  // namespace motley
