#include "graph/build/collector.hpp"

#include "base/grow.hpp"
#include "base/parallel.hpp"

namespace motley {
namespace {

template <Half half>
std::uint64_t key_of(WidePair pair) {
  const GlobalId low = std::min(pair.from, pair.to);
  const GlobalId high = std::max(pair.from, pair.to);
  return half == Half::lower ? high << 32 | low : low << 32 | high;
}

// The edges of one list, loops aside. No edge has the key 0.
struct Run {
  std::uint64_t first_key = 0;
  std::uint64_t last_key = 0;
  std::uint64_t edges = 0;
  bool sorted = true;
};

template <Half half>
Run inspect(const PairList& list) {
  Run run;
  GlobalId bits = 0;
  for (const WidePair pair : list) {
    if (pair.from == pair.to) continue;
    const std::uint64_t key = key_of<half>(pair);
    if (key <= run.last_key) return {.sorted = false};
    if (run.edges++ == 0) run.first_key = key;
    run.last_key = key;
    bits |= pair.from | pair.to;
  }
  run.sorted = bits >> 31 == 0;
  return run;
}

}  // namespace

template <Half half>
bool EdgeCollector::append_sorted(std::span<const PairList> lists) {
  std::vector<Run> runs(lists.size());
  for_shares(lists.size(), [&](std::size_t i) { runs[i] = inspect<half>(lists[i]); });
  std::vector<Strip>& strips = triangle_.strips;
  std::vector<std::uint64_t> keys{strips.empty() ? 0 : strips.back().last_key};  // the last before each list
  std::vector<Offset> starts{entries_};
  std::uint64_t loops = loops_;
  std::uint64_t first_key = 0;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    if (!runs[i].sorted || (runs[i].edges > 0 && runs[i].first_key <= keys.back())) return false;
    if (first_key == 0) first_key = runs[i].first_key;
    keys.push_back(std::max(keys.back(), runs[i].last_key));
    starts.push_back(starts.back() + runs[i].edges);
    loops += lists[i].size() - runs[i].edges;
  }
  if (first_key == 0) {
    loops_ = loops;
    return true;
  }
  const bool goes_on = alone_ && !strips.empty();
  Strip strip = goes_on ? strips.back() : Strip{alone_ ? 0 : first_key, 0, lists_};
  strip.last_key = keys.back();
  // No memory for rows that the file does not back.
  if (strip.first_list + strip.rows() > 8 * starts.back() + (1U << 20)) return false;

  lists_ = strip.first_list + strip.rows();
  Grouped<Vertex>& halves = triangle_.lists;
  grow(halves.offsets, lists_);
  grow(halves.targets, starts.back());
  if (!goes_on) halves.offsets[strip.first_list] = entries_;
  (goes_on ? strips.back() : strips.emplace_back()) = strip;
  for_shares(lists.size(), [&](std::size_t i) {
    Offset* const offsets = halves.offsets.data() + strip.first_list;
    Vertex* const targets = halves.targets.data();
    const GlobalId first_row = strip.first_row();
    std::uint64_t row = std::max(keys[i] >> 32, first_row);
    Offset at = starts[i];
    for (const WidePair pair : lists[i]) {
      if (pair.from == pair.to) continue;
      const std::uint64_t key = key_of<half>(pair);
      while (row < key >> 32) offsets[++row - first_row] = at;
      targets[at++] = static_cast<Vertex>(key);
    }
  });
  triangle_.half = half;
  entries_ = starts.back();
  loops_ = loops;
  return true;
}

void EdgeCollector::append(std::span<const PairList> lists) {
  if (sorted_) {
    if (triangle_.half == Half::lower && append_sorted<Half::lower>(lists)) return;
    if ((triangle_.half == Half::higher || entries_ == 0) && append_sorted<Half::higher>(lists)) return;
    pairs_ = take_pairs();
  }
  pairs_.append(lists);
}

// Ends the last list, and adds empty ones.
void EdgeCollector::close_rows(std::size_t rows) {
  Grouped<Vertex>& halves = triangle_.lists;
  halves.offsets.resize(rows + 1);
  for_each_index(lists_, rows + 1, [&](std::size_t v) { halves.offsets[v] = entries_; });
  halves.targets.resize(entries_);
}

PairPile EdgeCollector::take_pairs() {
  if (!std::exchange(sorted_, false)) return std::exchange(pairs_, {});
  close_rows(lists_);
  Buffer<Pair<Vertex>> pairs = std::exchange(triangle_, {}).pairs();
  pairs.resize(entries_ + loops_);
  std::fill_n(pairs.begin() + entries_, loops_, Pair<Vertex>{0, 0});  // only their count matters
  return PairPile(std::move(pairs));
}

Built EdgeCollector::build(Comm& comm, GlobalId vertices) {
  if (comm.any(!sorted_) || vertices == 0 || !has_narrow_ids(vertices))
    return build_rows(comm, vertices, take_pairs());
  if (alone_) {
    check_room(vertices, 2 * static_cast<double>(vertices));
    close_rows(vertices);
    if (Grouped<Vertex>& lists = triangle_.lists; add_transpose(lists, triangle_.half))
      return {
          {Ranges::even(vertices, 1), std::move(lists.offsets), std::move(lists.targets)}, entries_, loops_};
  } else {
    close_rows(lists_);
    if (std::optional<Built> built = build_from_strips(comm, vertices, triangle_)) {
      built->self_loops = comm.sum(loops_);
      return std::move(*built);
    }
  }
  return build_rows(comm, vertices, take_pairs());
}

}  // namespace motley
