// A bucket is a run of columns whose lists fit the cache. Entries first go to their bucket's part of the
// result, each as one word with the low bits of its row above those of its column. Then a thread sorts one
// bucket at a time. The rows' high bits follow from where a word lies, since runs of rows fill a bucket in
// turn.
#include <bit>
#include <numeric>

#include "graph/build/column_sorts.hpp"

namespace motley {
namespace {

template <class OffsetType>
class BucketSort {
 public:
  explicit BucketSort(const Arrays& matrix)
      : matrix_(matrix),
        base_(matrix.index_base),
        shift_(std::min<int>(
            kMostShift, std::bit_width(kBucketEntries / (matrix.entries() / matrix.columns + 1) / 2 + 1))),
        buckets_(((base_ + matrix.columns) >> shift_) + 1) {
    const std::size_t shares = kRunsPerThread * threads_for(matrix.entries());
    for (std::size_t r = 0; r <= shares; ++r) cuts_.push_back(cut_by_entries(matrix, shares, r));
    for (GlobalId row = rows_in_word(); row < matrix.rows; row += rows_in_word())
      cuts_.push_back(static_cast<Vertex>(row));
    std::sort(cuts_.begin(), cuts_.end());
    starts_.resize(cuts_.size());
  }

  SortedEntries<OffsetType> sort() && {
    const std::size_t runs = cuts_.size() - 1;
    for_tasks(runs, [&](std::size_t run) { matrix_.visit([&](auto lists) { count(lists, run); }); });
    starts_[runs].resize(buckets_);
    OffsetType at = base_;
    for (std::size_t bucket = 0; bucket < buckets_; ++bucket) {
      for (std::vector<OffsetType>& run : starts_) at += std::exchange(run[bucket], at);
    }
    sorted_ = {Buffer<OffsetType>(matrix_.columns + 1), Buffer<Vertex>(std::size_t{at} + 1)};
    // Threads that met at a fresh page would all clear one.
    for_blocks(
        0, sorted_.rows.size(),
        [&](std::size_t begin, std::size_t end) {
          for (; begin < end; begin += kHugePage / sizeof(Vertex) / 2) sorted_.rows[begin] = 0;
        },
        kHugePage / sizeof(Vertex));
    for_tasks(runs, [&](std::size_t run) {
      if (!matrix_.visit([&](auto lists) { return deal(lists, run); }))
        store_relaxed(sorted_.rows_ascend, false);
    });
    for_blocks(
        0, buckets_,
        [&](std::size_t begin, std::size_t end) {
          std::vector<Vertex> words;
          for (; begin < end; ++begin) sort_bucket(begin, words);
        },
        4);
    sorted_.offsets[matrix_.columns] = at;
    return std::move(sorted_);
  }

 private:
  static constexpr Offset kBucketEntries = 1 << 15;  // with their copy, half of a second-level cache
  static constexpr int kMostShift = 12;              // its counters stay in the first-level cache
  static constexpr std::size_t kRunsPerThread = 4;

  GlobalId rows_in_word() const { return GlobalId{1} << (32 - shift_); }

  template <class AnyList>
  void count(AnyList lists, std::size_t run) {
    starts_[run].resize(buckets_);
    OffsetType* const counts = starts_[run].data();
    const GlobalId base = base_;
    const GlobalId ids = matrix_.id_count(sizeof(*lists.targets));
    const int shift = shift_;
    const auto* const stop = lists.targets + lists.offsets[cuts_[run + 1]];
#pragma GCC unroll 4
    for (const auto* next = lists.targets + lists.offsets[cuts_[run]]; next != stop; ++next) {
      const GlobalId id = *next;
      if (id - base >= ids) [[unlikely]]
        matrix_.check_ids();
      ++counts[id >> shift];
    }
  }

  template <class AnyList>
  bool deal(AnyList lists, std::size_t run) {
    std::vector<OffsetType> places = starts_[run];
    return scan_rows(lists, cuts_[run], cuts_[run + 1],
                     [next = places.data(), words = sorted_.rows.data(), shift = shift_,
                      mask = (Vertex{1} << shift_) - 1](Vertex row, GlobalId id) {
                       Vertex* const word = words + next[id >> shift]++;
                       __builtin_prefetch(word + kCacheLine / sizeof(Vertex));
                       *word = row << shift | (static_cast<Vertex>(id) & mask);
                     });
  }

  void sort_bucket(std::size_t bucket, std::vector<Vertex>& words) {
    Vertex* const rows = sorted_.rows.data();
    const OffsetType start = starts_.front()[bucket];
    words.assign(rows + start, rows + starts_.back()[bucket]);
    const int shift = shift_;
    const Vertex mask = (Vertex{1} << shift) - 1;
    std::array<OffsetType, 1 << kMostShift> places;
    std::fill_n(places.begin(), mask + 1, 0);
#pragma GCC unroll 4
    for (const Vertex word : words) ++places[word & mask];
    std::exclusive_scan(places.begin(), places.begin() + mask + 1, places.begin(), start);
    const GlobalId first = GlobalId{bucket} << shift;
    for (GlobalId id = std::max<GlobalId>(first, base_);
         id < std::min(first + mask + 1, base_ + matrix_.columns); ++id)
      sorted_.offsets[id - base_] = places[id - first];
    for (std::size_t run = 0; run + 1 < cuts_.size(); ++run) {
      const auto high = static_cast<Vertex>(cuts_[run] / rows_in_word() * rows_in_word() + base_);
      const std::span part(words.data() + (starts_[run][bucket] - start),
                           words.data() + (starts_[run + 1][bucket] - start));
#pragma GCC unroll 4
      for (const Vertex word : part) rows[places[word & mask]++] = high + (word >> shift);
    }
  }

  const Arrays& matrix_;
  Vertex base_;
  int shift_;
  std::size_t buckets_;
  std::vector<Vertex> cuts_;                     // between the runs of rows
  std::vector<std::vector<OffsetType>> starts_;  // of each run in each bucket, and then the buckets' ends
  SortedEntries<OffsetType> sorted_;
};

}  // namespace

template <class OffsetType>
SortedEntries<OffsetType> sort_scattered_entries(const Arrays& matrix) {
  return BucketSort<OffsetType>(matrix).sort();
}

template SortedEntries<std::uint32_t> sort_scattered_entries(const Arrays&);
template SortedEntries<Offset> sort_scattered_entries(const Arrays&);

}  // namespace motley
