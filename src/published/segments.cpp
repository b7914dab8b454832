// Deterministic coloring by segments and symmetry breaking. The input's ids are cut into equal runs.
// In each round a thread walks a segment and colors the safe vertices: those whose neighbors in lower
// segments were all colored before the round began. The lowest unfinished segment is all safe, so
// there are at most as many rounds as segments.
//
// A segment that spans ranks has no one thread to walk it. There the rounds only settle when each
// vertex is safe, and Jones-Plassmann then colors in that order, which gives the same colors.
#include "graph/lists.hpp"
#include "kernel/first_fit.hpp"
#include "published/published.hpp"
#include "shard/halo.hpp"

namespace motley {
namespace {

// Fixed, since the colors depend on it and must not depend on the machine.
constexpr std::uint32_t kDefaultSegments = 16;

// The part of a segment that this rank owns.
struct Segment {
  GlobalId first_id = 0;
  std::span<Vertex> waiting;
  std::vector<Vertex> to_send;
};

// A rank's vertices keep the input's order, so its part of a segment is a run of them. Each run of
// `sequence` is put in the order of the keys.
std::vector<Segment> cut_segments(const Shard& shard, std::span<const std::uint64_t> keys,
                                  std::uint64_t count, Sequence& sequence) {
  const auto start = [&](std::uint64_t s) { return even_cut(shard.global_vertices(), count, s); };
  for_each_index(0, shard.owned(), [&](Vertex i) { sequence[i] = shard.first + i; });
  std::vector<Segment> segments;
  std::uint64_t s = 0;
  for (Vertex* begin = sequence.begin(); begin != sequence.end();) {
    while (start(s + 1) <= shard.input_id(*begin)) ++s;
    Vertex* end = std::partition_point(begin, sequence.end(),
                                       [&](Vertex v) { return shard.input_id(v) < start(s + 1); });
    segments.push_back({start(s), {begin, end}});
    begin = end;
  }
  if (keys.empty()) return segments;
  for_tasks(segments.size(), [&](std::size_t i) {
    const std::span<Vertex> run = segments[i].waiting;
    const Sequence sorted = sort_by_key(run[0], keys.subspan(run[0], run.size()));
    std::copy(sorted.begin(), sorted.end(), run.begin());
  });
  return segments;
}

// Other threads are writing this round's number, which means "not yet" just as 0 does.
template <class Id>
bool is_safe(const Shard& shard, std::span<const Id> list, GlobalId first_id, const std::uint32_t* safe_in,
             std::uint32_t round) {
  for (const Vertex u : list) {
    if (shard.input_id(u) < first_id) {
      if (load_relaxed(safe_in[u]) - 1 >= round - 1) return false;
    } else if (!shard.migrated && shard.form == Form::sorted) {
      break;
    }
  }
  return true;
}

// Fills `safe_in` with each vertex's round, from 1, and calls on_safe(v, its list, first_fit) in that round.
template <class OnSafe>
void take_rounds(Comm& comm, const Shard& shard, std::vector<Segment> segments, std::uint32_t* safe_in,
                 Coloring& coloring, const OnSafe& on_safe) {
  std::uint32_t round = 0;
  while (comm.any(!segments.empty())) {
    ++round;
    const int team = for_tasks(segments.size(), [&, round](std::size_t s) {
      Segment& segment = segments[s];
      FirstFit first_fit;
      std::size_t deferred = 0;
      shard.visit([&](auto lists) {
        walk(lists, segment.waiting, [&](Vertex v) {
          if (!is_safe(shard, lists[v], segment.first_id, safe_in, round)) {
            segment.waiting[deferred++] = v;
            return;
          }
          store_relaxed(safe_in[v], round);
          on_safe(v, lists[v], first_fit);
          if (shard.has_ghost(v)) segment.to_send.push_back(v);
        });
      });
      segment.waiting = segment.waiting.first(deferred);
    });
    coloring.count_team(team);
    std::vector<std::vector<Vertex>> to_send;
    to_send.reserve(segments.size());
    for (Segment& segment : segments) to_send.push_back(std::exchange(segment.to_send, {}));
    update_ghosts(comm, shard, safe_in, Changed::only(concatenate(std::move(to_send))));
    std::erase_if(segments, [](const Segment& segment) { return segment.waiting.empty(); });
  }
  coloring.rounds = round;
}

}  // namespace

Coloring color_segments(Comm& comm, const Shard& shard, std::span<const std::uint64_t> keys,
                        std::uint32_t segments) {
  const std::uint64_t count =
      std::min<GlobalId>(segments > 0 ? segments : kDefaultSegments, shard.global_vertices());
  Sequence sequence(shard.owned());
  auto safe_in = Buffer<std::uint32_t>::zeroed(shard.size);
  if (!comm.alone()) {
    Coloring settled;
    take_rounds(comm, shard, cut_segments(shard, {}, count, sequence), safe_in.data(), settled,
                [](Vertex, auto, FirstFit&) {});
    Coloring coloring = color_jones_plassmann(comm, shard, {keys, safe_in}, 0);
    coloring.rounds = settled.rounds;
    return coloring;
  }
  Coloring coloring{colors_for_any_order(comm, shard)};
  coloring.colors.visit([&](auto* codes) {
    const auto color = [codes](Vertex v, auto list, FirstFit& first_fit) {
      codes[v] = first_fit(list, codes).code;
    };
    take_rounds(comm, shard, cut_segments(shard, keys, count, sequence), safe_in.data(), coloring, color);
  });
  return coloring;
}

}  // namespace motley
