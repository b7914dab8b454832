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
  std::vector<std::uint64_t> keys{last_key_};  // the last before each list
  std::vector<Offset> starts{entries_};
  std::uint64_t loops = loops_;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    if (!runs[i].sorted || (runs[i].edges > 0 && runs[i].first_key <= keys.back())) return false;
    keys.push_back(std::max(keys.back(), runs[i].last_key));
    starts.push_back(starts.back() + runs[i].edges);
    loops += lists[i].size() - runs[i].edges;
  }
  // No memory for rows that the file does not back.
  const std::size_t rows = (keys.back() >> 32) + 1;
  if (rows > 8 * starts.back() + (1U << 20)) return false;

  grow(lists_.offsets, rows);
  grow(lists_.targets, starts.back());
  lists_.offsets[0] = 0;
  for_shares(lists.size(), [&](std::size_t i) {
    Offset* const offsets = lists_.offsets.data();
    Vertex* const targets = lists_.targets.data();
    std::uint64_t row = keys[i] >> 32;
    Offset at = starts[i];
    for (const WidePair pair : lists[i]) {
      if (pair.from == pair.to) continue;
      const std::uint64_t key = key_of<half>(pair);
      while (row < key >> 32) offsets[++row] = at;
      targets[at++] = static_cast<Vertex>(key);
    }
  });
  half_ = half;
  last_key_ = keys.back();
  entries_ = starts.back();
  loops_ = loops;
  return true;
}

void EdgeCollector::append(std::span<const PairList> lists) {
  if (sorted_) {
    if (half_ == Half::lower && append_sorted<Half::lower>(lists)) return;
    if ((half_ == Half::higher || entries_ == 0) && append_sorted<Half::higher>(lists)) return;
    pairs_ = take_pairs();
  }
  pairs_.append(lists);
}

// Ends the last list, and adds empty ones.
void EdgeCollector::close_rows(std::size_t rows) {
  lists_.offsets.resize(rows + 1);
  lists_.offsets[0] = 0;
  for_each_index((last_key_ >> 32) + 1, rows + 1, [&](std::size_t v) { lists_.offsets[v] = entries_; });
  lists_.targets.resize(entries_);
}

PairPile EdgeCollector::take_pairs() {
  if (!std::exchange(sorted_, false)) return std::exchange(pairs_, {});
  close_rows((last_key_ >> 32) + 1);
  Buffer<Pair<Vertex>> pairs = mirror(std::exchange(lists_, {}), 0);
  pairs.resize(entries_ + loops_);
  std::fill_n(pairs.begin() + entries_, loops_, Pair<Vertex>{0, 0});  // only their count matters
  return PairPile(std::move(pairs));
}

Built EdgeCollector::build(Comm& comm, GlobalId vertices) {
  if (sorted_ && vertices > 0 && has_narrow_ids(vertices)) {
    check_room(vertices, 2 * static_cast<double>(vertices));
    close_rows(vertices);
    if (add_transpose(lists_, half_)) {
      return {{Ranges::even(vertices, 1), std::move(lists_.offsets), std::move(lists_.targets)},
              entries_,
              loops_};
    }
  }
  return build_rows(comm, vertices, take_pairs());
}

}  // namespace motley
