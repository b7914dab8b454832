#include "speculate/blocks.hpp"

#include <array>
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
// code is 0, so entry 0 counts the seam's vertices.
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

Tally tally_seam(const Shard& shard, Form form, const Colors& colors, const Block& block, Vertex floor_before,
                 Code codes) {
  if (block.seam.empty()) return {};
  const auto count = [&](std::size_t begin, std::size_t end) {
    Tally tally(codes * codes);
    tally[0] = end - begin;
    visit_both(shard, colors, [&](auto lists, const auto* code_of) {
      const Vertex floor = block.floor;
      for (const Vertex v : std::span(block.seam).subspan(begin, end - begin)) {
        std::uint64_t* row = tally.data() + code_of[v] * codes;
        any_below(lists[v], floor, form, [&](Vertex u) {
          if (u >= floor_before) ++row[code_of[u]];
          return false;
        });
      }
    });
    return tally;
  };
  Tally sum;
  for (const Tally& part : map_blocks(0, block.seam.size(), count, kGrain / 8 + codes * codes))
    add(sum, part);
  return sum;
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

}  // namespace

void align_palettes(Comm& comm, const Shard& shard, Form form, std::span<const Block> blocks,
                    Colors& colors) {
  const auto most = static_cast<Code>(comm.max(colors.most(shard.first, shard.last)));
  if (most > kMostAligned) return;
  const Code codes = most + 1;
  std::vector<std::size_t> seamed;
  for (std::size_t b = 1; b < blocks.size(); ++b) {
    if (!blocks[b].seam.empty()) seamed.push_back(b);
  }
  std::vector<Tally> tallies(blocks.size());
  for_tasks(seamed.size(), [&](std::size_t i) {
    const std::size_t b = seamed[i];
    tallies[b] = tally_seam(shard, form, colors, blocks[b], blocks[b - 1].floor, codes);
  });
  add_up_split_seams(comm, blocks, tallies);

  // Each code as it differs from itself, so that a block left alone is all zeros, whoever reports it.
  std::vector<std::uint64_t> words(divide_up(blocks.size() * codes, sizeof(std::uint64_t)));
  auto* changes = reinterpret_cast<std::uint8_t*>(words.data());
  for (std::size_t b = 1; b < blocks.size(); ++b) {
    if (tallies[b].empty()) continue;
    const Renaming renaming = match(tallies[b], codes);
    for (Code code = 1; code < codes; ++code) changes[b * codes + code] = renaming[code] ^ code;
  }
  comm.reduce(words, Reduction::sum);

  // A block was matched to the one before as that was colored, so the renamings build on each other.
  std::vector<std::pair<const Block*, Renaming>> due;
  Renaming renaming = no_renaming();
  for (std::size_t b = 1; b < blocks.size(); ++b) {
    const Renaming before = renaming;
    for (Code code = 1; code < codes; ++code) renaming[code] = before[changes[b * codes + code] ^ code];
    if (blocks[b].floor < blocks[b].ceiling && renaming != no_renaming())
      due.emplace_back(&blocks[b], renaming);
  }
  colors.visit([&](auto* code_of) {
    const std::size_t parts = divide_up(threads_for(shard.size), std::max<std::size_t>(due.size(), 1));
    for_tasks(due.size() * parts, [&](std::size_t task) {
      const Block& block = *due[task / parts].first;
      const auto cut = [&](std::size_t part) {
        return code_of + block.floor + even_cut(block.ceiling - block.floor, parts, part);
      };
      const auto rename = [to = due[task / parts].second](Code code) { return to[code]; };
      std::transform(cut(task % parts), cut(task % parts + 1), cut(task % parts), rename);
    });
  });
}

}  // namespace motley
