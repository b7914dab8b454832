// One class gives at a time, so its vertices can all move at once. Each asks for a smaller class that
// none of its rivals has, and each of those takes its quota: the askers with the lowest hashes.
#include "improve/balance.hpp"

#include <bit>
#include <numeric>

#include "base/hash.hpp"
#include "base/parallel.hpp"
#include "improve/classes.hpp"

namespace motley {
namespace {

using Counts = std::vector<std::uint64_t>;  // by code

struct Move {
  std::uint64_t ticket;  // distinct for distinct vertices
  Vertex vertex;
  Code to;
};

// How much each class draws the vertices of `from`. One above the mean only passes them on, so it draws
// next to nothing.
Counts attraction(const Counts& sizes, Code from, std::uint64_t mean) {
  constexpr std::uint64_t kBelowMean = 64;
  Counts weights(sizes.size());
  for (Code to = 1; to < sizes.size(); ++to) {
    if (sizes[to] + 1 < sizes[from]) weights[to] = 1 + kBelowMean * (mean - std::min(mean, sizes[to]));
  }
  return weights;
}

template <class Narrow>
std::vector<Move> ask(const Task& task, std::span<const Vertex> members, const Narrow* codes,
                      const Counts& weights, std::uint64_t seed) {
  std::vector<Code> takers;
  for (Code to = 1; to < weights.size(); ++to) {
    if (weights[to] > 0) takers.push_back(to);
  }
  const auto run = [&](std::size_t begin, std::size_t end) {
    std::vector<Move> moves;
    std::vector<Vertex> barred_for(weights.size(), kNoVertex);
    for (const Vertex v : members.subspan(begin, end - begin)) {
      task.for_each_rival(v, [&](Vertex u) { barred_for[codes[u]] = v; });
      const auto weight = [&](Code to) { return barred_for[to] == v ? 0 : weights[to]; };
      std::uint64_t total = 0;
      for (const Code to : takers) total += weight(to);
      if (total == 0) continue;
      const std::uint64_t ticket = mix(seed, task.shard.input_id(v));
      std::uint64_t draw = Random(ticket).below(total);
      auto to = takers.begin();
      for (; draw >= weight(*to); ++to) draw -= weight(*to);
      moves.push_back({ticket, v, *to});
    }
    return moves;
  };
  return concatenate(map_blocks(0, members.size(), run, kClassGrain));
}

// Fills the smallest classes first, up to the highest level that leaves `from` no smaller than that
// level or than `keep`.
Counts set_quotas(const Counts& sizes, const Counts& asked, Code from, std::uint64_t keep) {
  Counts quotas(sizes.size());
  const auto fill_to = [&](std::uint64_t level) {
    for (Code to = 1; to < sizes.size(); ++to) {
      quotas[to] = std::min(asked[to], level - std::min(level, sizes[to]));
    }
    return std::reduce(quotas.begin(), quotas.end());
  };
  std::uint64_t level = 0;
  for (std::uint64_t step = std::bit_floor(sizes[from]); step > 0; step /= 2) {
    if (fill_to(level + step) + std::max(level + step, keep) <= sizes[from]) level += step;
  }
  std::uint64_t left = sizes[from] - fill_to(level);
  for (Code to = 1; to < sizes.size() && left > std::max(level + 1, keep); ++to) {
    if (quotas[to] == asked[to] || sizes[to] + quotas[to] != level) continue;
    ++quotas[to];
    --left;
  }
  return quotas;
}

// Collective. The moves with the lowest tickets, as many for each class as its quota. The ranks find
// them digit by digit, from sums alone.
std::vector<Move> grant(Comm& comm, std::vector<Move> open, Counts quotas) {
  const int bits = quotas.size() <= 64 ? 8 : 2;  // few rounds, but no long sums
  const std::size_t digits = std::size_t{1} << bits;
  std::vector<Move> granted;
  for (int shift = 64 - bits; std::reduce(quotas.begin(), quotas.end()) > 0; shift -= bits) {
    const auto digit = [&](const Move& move) { return (move.ticket >> shift) % digits; };
    Counts counts(quotas.size() * digits);
    for (const Move& move : open) ++counts[move.to * digits + digit(move)];
    comm.reduce(counts, Reduction::sum);
    std::vector<std::size_t> cut(quotas.size());
    for (Code to = 1; to < quotas.size(); ++to) {
      const std::uint64_t* count = &counts[to * digits];
      while (cut[to] < digits && count[cut[to]] <= quotas[to]) quotas[to] -= count[cut[to]++];
    }
    std::erase_if(open, [&](const Move& move) {
      if (digit(move) < cut[move.to]) granted.push_back(move);
      return digit(move) != cut[move.to];
    });
  }
  return granted;
}

// Collective. Lets each class give once, and returns how many vertices moved. Unless `relay`, only
// those above the mean give, and only down to it.
std::uint64_t sweep(Comm& comm, const Task& task, Colors& colors, std::uint64_t seed, bool relay) {
  const Classes classes(comm, task.shard, colors);
  if (classes.count() == 0) return 0;
  Counts sizes = classes.sizes();
  const std::uint64_t mean = std::reduce(sizes.begin(), sizes.end()) / classes.count();
  const std::uint64_t keep = relay ? 1 : mean;
  std::uint64_t moved = 0;
  for (Code from = 1; from <= classes.count(); ++from) {
    if (sizes[from] <= keep || *std::min_element(sizes.begin() + 1, sizes.end()) + 1 >= sizes[from]) continue;
    const Counts weights = attraction(sizes, from, mean);
    std::vector<Move> moves =
        colors.visit([&](const auto* codes) { return ask(task, classes.owned(from), codes, weights, seed); });
    Counts asked(sizes.size());
    for (const Move& move : moves) ++asked[move.to];
    comm.reduce(asked, Reduction::sum);
    const Counts quotas = set_quotas(sizes, asked, from, keep);
    const std::uint64_t given = std::reduce(quotas.begin(), quotas.end());
    if (given == 0) continue;
    moves = grant(comm, std::move(moves), quotas);
    colors.visit([&](auto* codes) {
      for_each_index(0, moves.size(), [&](std::size_t i) { codes[moves[i].vertex] = moves[i].to; });
    });
    classes.share(from, colors);
    for (Code to = 1; to < sizes.size(); ++to) sizes[to] += quotas[to];
    sizes[from] -= given;
    moved += given;
  }
  return moved;
}

}  // namespace

void balance(Comm& comm, const Task& task, Colors& colors, std::uint64_t seed) {
  // Most graphs are even after two or three direct sweeps. Where few vertices are free to move, the
  // gains of further sweeps fade.
  constexpr int kDirectSweeps = 4;
  constexpr int kSweeps = 24;
  for (int round = 0; round < kSweeps; ++round) {
    const bool relay = round >= kDirectSweeps;
    if (sweep(comm, task, colors, mix(seed, round), relay) > 0) continue;
    if (relay) break;
    round = kDirectSweeps - 1;
  }
}

}  // namespace motley
