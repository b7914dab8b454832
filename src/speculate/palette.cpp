#include "speculate/blocks.hpp"

#include <array>
#include <cstring>
#include <numeric>

#include "base/parallel.hpp"
#include "comm/collectives.hpp"

namespace motley {
namespace {

// A tally grows with the square of the codes, and beyond a byte no seam fills it.
constexpr Code kMostAligned = kOverflow<std::uint8_t> - 1;

// Renaming must leave at most one conflict in this many. Short of that it only scatters the rare colors.
constexpr std::uint64_t kLeastGain = 3;

using Renaming = std::array<std::uint8_t, kMostAligned + 1>;

// Entry [own * codes + earlier] counts the edges to the block before, by the codes at their ends. No
// code is 0, so entry 0 counts the seam's vertices, and entry 1 its edges to other blocks.
using Tally = std::vector<std::uint64_t>;

Renaming no_renaming() {
  Renaming renaming;
  std::iota(renaming.begin(), renaming.end(), 0);
  return renaming;
}

void add(Tally& sum, std::span<const std::uint64_t> part) {
  sum.resize(std::max(sum.size(), part.size()));
  std::transform(part.begin(), part.end(), sum.begin(), sum.begin(), std::plus());
}

// For a part of a seam, whose block begins at `floor` and follows one that begins at `low`.
template <class AnyList, class Narrow>
[[gnu::noinline]] Tally tally_part(AnyList lists, const Narrow* code_of, bool sorted,
                                   std::span<const Vertex> part, Vertex low, Vertex floor, Code codes) {
  Tally tally(codes * codes);
  std::uint64_t* const counts = tally.data();
  counts[0] = part.size();
  std::vector<Vertex> room;
  for (const Vertex v : part) {
    std::uint64_t* const row = counts + code_of[v] * codes;
    const auto list = lists[v];
    // Most lists begin in the block before and end past it, and then one test for each entry will do.
    if (sorted && !list.empty() && list.front() - low < floor - low && list.back() >= floor) [[likely]] {
      ++row[code_of[list.front()]];
#pragma GCC unroll 4
      for (const auto* next = list.data() + 1; *next < floor; ++next) ++row[code_of[*next]];
      continue;
    }
    const Sifted before = sift(list, low, floor, room);
    for (const Vertex u : before.ids) ++row[code_of[u]];
    counts[1] += before.lower;
  }
  return tally;
}

// Where the blocks are fewer than the threads, several share a seam.
std::vector<Tally> tally_seams(const Shard& shard, const Colors& colors, std::span<const Block> blocks,
                               Code codes) {
  const auto seams =
      std::count_if(blocks.begin(), blocks.end(), [](const Block& block) { return !block.seam.empty(); });
  const std::size_t most_parts = std::max<std::size_t>(thread_count() / std::max<std::size_t>(seams, 1), 1);
  std::vector<std::pair<std::size_t, std::span<const Vertex>>> parts;
  for (std::size_t b = 1; b < blocks.size(); ++b) {
    const std::vector<Vertex>& seam = blocks[b].seam;
    const std::size_t count = std::min(divide_up(seam.size(), kGrain / 8 + codes * codes), most_parts);
    const auto cut = [&](std::size_t i) { return seam.data() + even_cut(seam.size(), count, i); };
    for (std::size_t i = 0; i < count; ++i) parts.emplace_back(b, std::span(cut(i), cut(i + 1)));
  }
  std::vector<Tally> counted(parts.size());
  for_tasks(parts.size(), [&](std::size_t i) {
    const std::size_t b = parts[i].first;
    counted[i] = visit_both(shard, colors, [&](auto lists, const auto* code_of) {
      return tally_part(lists, code_of, shard.form == Form::sorted, parts[i].second, blocks[b - 1].floor,
                        blocks[b].floor, codes);
    });
  });
  std::vector<Tally> tallies(blocks.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    Tally& sum = tallies[parts[i].first];
    sum.empty() ? sum.swap(counted[i]) : add(sum, counted[i]);
  }
  return tallies;
}

// Gives as many codes as it can a partner that they share no edge with, by augmenting paths.
class Matching {
 public:
  Matching(const Tally& tally, Code codes) : tally_(tally), codes_(codes), taker_(codes), visited_(codes) {}

  std::uint64_t edges(Code own, Code earlier) const { return tally_[own * codes_ + earlier]; }
  Code taker(Code earlier) const { return taker_[earlier]; }

  bool match_without_conflict(Code own) {
    if (!augment(own)) return false;
    std::fill(visited_.begin(), visited_.end(), 0);  // after a failure the marks still hold
    return true;
  }

  void match_with_fewest_conflicts(Code own) {
    Code best = 0;
    for (Code earlier = 1; earlier < codes_; ++earlier) {
      if (taker_[earlier] == 0 && (best == 0 || edges(own, earlier) < edges(own, best))) best = earlier;
    }
    taker_[best] = own;
  }

 private:
  bool augment(Code own) {
    for (const bool displace : {false, true}) {
      for (Code earlier = 1; earlier < codes_; ++earlier) {
        if (edges(own, earlier) > 0 || (taker_[earlier] != 0) != displace) continue;
        if (displace && (std::exchange(visited_[earlier], 1) != 0 || !augment(taker_[earlier]))) continue;
        taker_[earlier] = own;
        return true;
      }
    }
    return false;
  }

  const Tally& tally_;
  Code codes_;
  std::vector<Code> taker_;
  std::vector<std::uint8_t> visited_;
};

// The codes with the most edges choose first.
Renaming match(const Tally& tally, Code codes) {
  std::uint64_t conflicts_before = 0;
  for (Code code = 1; code < codes; ++code) conflicts_before += tally[code * codes + code];
  // Where most of the seam is free of conflicts, colors are to spare there and a repair adds none.
  if (2 * conflicts_before < tally[0]) return no_renaming();

  std::vector<std::uint64_t> edges(codes);
  for (Code code = 1; code < codes; ++code)
    edges[code] = std::reduce(&tally[code * codes], &tally[code * codes] + codes);
  std::vector<Code> choosers(codes - 1);
  std::iota(choosers.begin(), choosers.end(), 1);
  std::stable_sort(choosers.begin(), choosers.end(), [&](Code a, Code b) { return edges[a] > edges[b]; });

  Matching matching(tally, codes);
  std::vector<Code> unmatched;
  for (const Code code : choosers) {
    if (!matching.match_without_conflict(code)) unmatched.push_back(code);
  }
  for (const Code code : unmatched) matching.match_with_fewest_conflicts(code);

  Renaming renaming = no_renaming();
  std::uint64_t conflicts_after = 0;
  for (Code code = 1; code < codes; ++code) {
    conflicts_after += matching.edges(matching.taker(code), code);
    renaming[matching.taker(code)] = static_cast<std::uint8_t>(code);
  }
  return conflicts_after * kLeastGain < conflicts_before ? renaming : no_renaming();
}

// A seam may run on into the next ranks. They send their part to the rank that started the block.
void add_up_split_seams(Comm& comm, std::span<const Block> blocks, std::vector<Tally>& tallies) {
  std::vector<Tally> outgoing(comm.size());
  std::size_t last_started = 0;
  bool split = false;
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    if (blocks[b].starter == comm.rank()) last_started = b;
    if (blocks[b].starter == comm.rank() || tallies[b].empty()) continue;
    outgoing[blocks[b].starter] = std::exchange(tallies[b], {});
    split = true;
  }
  if (!comm.any(split)) return;
  const Inbox<std::uint64_t> inbox = route(comm, outgoing);
  for (int sender = 0; sender < comm.size(); ++sender) add(tallies[last_started], inbox.from(sender));
}

// A block was matched to the one before as that was colored, so the renamings build on each other.
Renaming compose(const Renaming& earlier, const Renaming& later) {
  Renaming both;
  std::transform(later.begin(), later.end(), both.begin(), [&](Code code) { return earlier[code]; });
  return both;
}

bool leaves_conflicts(const Tally& tally, Code codes, const Renaming& renaming) {
  std::uint64_t conflicts = tally[1];
  for (Code code = 1; code < codes; ++code) conflicts += tally[code * codes + renaming[code]];
  return conflicts > 0;
}

// How many codes the tallies have, or 0 where there is nothing to align.
Code codes_to_align(Code most) { return most == 0 || most > kMostAligned ? 0 : most + 1; }

struct Renamed {
  Vertex begin;
  Vertex end;
  Renaming to;
};

// Neighbors rename their ghosts themselves, which takes fewer bytes than the new colors would.
void rename_runs(Comm& comm, const Shard& shard, Code codes, const std::vector<Renamed>& runs,
                 Colors& colors) {
  using Places = std::array<Vertex, 2>;
  std::vector<std::vector<std::uint8_t>> outgoing(shard.links.size());
  for (std::size_t i = 0; i < outgoing.size(); ++i) {
    const std::vector<Vertex>& shared = shard.links[i].shared;
    const auto place = [&](Vertex v) {
      return static_cast<Vertex>(std::lower_bound(shared.begin(), shared.end(), v) - shared.begin());
    };
    for (const Renamed& run : runs) {
      const Places places{place(run.begin), place(run.end)};
      if (places[0] == places[1]) continue;
      const std::size_t at = outgoing[i].size();
      outgoing[i].resize(at + sizeof places + codes);
      std::memcpy(&outgoing[i][at], places.data(), sizeof places);
      std::memcpy(&outgoing[i][at + sizeof places], run.to.data(), codes);
    }
  }
  const Inbox<std::uint8_t> inbox = exchange_over_links(comm, shard, outgoing);
  colors.visit([&](auto* code_of) {
    for (std::size_t i = 0; i < outgoing.size(); ++i) {
      for (auto bytes = inbox.from(i); !bytes.empty(); bytes = bytes.subspan(sizeof(Places) + codes)) {
        Places places;
        std::memcpy(places.data(), bytes.data(), sizeof places);
        for (Vertex place = places[0]; place < places[1]; ++place) {
          auto& code = code_of[shard.links[i].ghost(place)];
          code = bytes[sizeof places + code];
        }
      }
    }
    const std::size_t parts =
        std::max<std::size_t>(threads_for(shard.owned()) / std::max<std::size_t>(runs.size(), 1), 1);
    for_parts(runs.size() * parts, [&](std::size_t task) {
      const Renamed& run = runs[task / parts];
      const auto cut = [&](std::size_t part) {
        return code_of + run.begin + even_cut(run.end - run.begin, parts, part);
      };
      std::transform(cut(task % parts), cut(task % parts + 1), cut(task % parts),
                     [to = run.to](Code code) { return to[code]; });
    });
  });
}

}  // namespace

void align_palettes(Comm& comm, const Shard& shard, std::span<Block> blocks, Code most, Colors& colors) {
  const Code codes = codes_to_align(most);
  if (codes == 0) return;
  std::vector<Tally> tallies = tally_seams(shard, colors, blocks, codes);
  add_up_split_seams(comm, blocks, tallies);

  std::vector<Renaming> steps(blocks.size(), no_renaming());
  for_tasks(blocks.size(), [&](std::size_t b) {
    if (tallies[b].empty()) return;
    steps[b] = match(tallies[b], codes);
    if (!leaves_conflicts(tallies[b], codes, steps[b])) blocks[b].seam.clear();
  });
  const Renaming none = no_renaming();
  Renaming mine = none;
  for (const Renaming& step : steps) {
    if (step != none) mine = compose(mine, step);
  }
  if (!comm.any(std::any_of(steps.begin(), steps.end(), [&](auto& step) { return step != none; }))) return;

  Renaming renaming = comm.scan_before(mine, none, compose);
  std::vector<Renamed> runs;
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    if (steps[b] != none) renaming = compose(renaming, steps[b]);
    if (blocks[b].begin < blocks[b].end && renaming != none)
      runs.push_back({blocks[b].begin, blocks[b].end, renaming});
  }
  rename_runs(comm, shard, codes, runs, colors);
}

void align_palettes(Comm& comm, const Shard& shard, std::span<const std::uint32_t> block_of,
                    std::size_t blocks, Colors& colors) {
  const Code codes = codes_to_align(count_classes(comm, shard, colors));
  if (codes == 0) return;
  // A rank's vertices keep the input's order, so they come block by block.
  struct Count {
    std::uint32_t block;
    std::uint32_t entry;
    std::uint64_t edges;
  };
  std::vector<std::vector<Count>> outgoing(comm.size());
  colors.visit([&](const auto* code_of) {
    for (Vertex v = shard.first; v < shard.last;) {
      const std::uint32_t block = block_of[v];
      Tally tally(codes * codes);
      for (; v < shard.last && block_of[v] == block; ++v) {
        bool on_seam = false;
        for (const Vertex u : shard.neighbors(v)) {
          on_seam |= block_of[u] < block;
          if (block_of[u] + 1 == block) ++tally[code_of[v] * codes + code_of[u]];
        }
        tally[0] += on_seam ? 1 : 0;
      }
      for (std::uint32_t entry = 0; entry < tally.size(); ++entry) {
        if (tally[entry] > 0) outgoing[block % comm.size()].push_back({block, entry, tally[entry]});
      }
    }
  });
  Buffer<Count> counts = route(comm, outgoing).items;
  std::sort(counts.begin(), counts.end(), [](const Count& a, const Count& b) { return a.block < b.block; });

  // Each code as it differs from itself, so that a block left alone is all zeros, whoever reports it.
  std::vector<std::uint64_t> words(divide_up(blocks * codes, sizeof(std::uint64_t)));
  auto* changes = reinterpret_cast<std::uint8_t*>(words.data());
  for (const Count* next = counts.begin(); next != counts.end();) {
    const std::size_t block = next->block;
    Tally tally(codes * codes);
    for (; next != counts.end() && next->block == block; ++next) tally[next->entry] += next->edges;
    const Renaming step = match(tally, codes);
    for (Code code = 1; code < codes; ++code) changes[block * codes + code] = step[code] ^ code;
  }
  comm.reduce(words, Reduction::sum);
  std::vector<Renaming> renamings(blocks, no_renaming());
  for (std::size_t b = 1; b < blocks; ++b) {
    for (Code code = 1; code < codes; ++code)
      renamings[b][code] = renamings[b - 1][changes[b * codes + code] ^ code];
  }
  colors.visit([&](auto* code_of) {
    for_each_index(shard.first, shard.last,
                   [&](Vertex v) { code_of[v] = renamings[block_of[v]][code_of[v]]; });
  });
}

}  // namespace motley
