#include "graph/build/renumber.hpp"

#include <bit>

#include "base/parallel.hpp"
#include "comm/collectives.hpp"

namespace motley {
namespace {

using Ids = Buffer<GlobalId>;

Ids sorted_set(Ids ids) {
  std::sort(ids.begin(), ids.end());
  ids.resize(std::unique(ids.begin(), ids.end()) - ids.begin());
  return ids;
}

Ids unite(std::vector<Ids> sets) {
  for (std::size_t step = 1; step < sets.size(); step *= 2) {
    for_tasks(divide_up(sets.size() - step, 2 * step), [&](std::size_t i) {
      const Ids a = std::move(sets[2 * step * i]);
      const Ids b = std::move(sets[2 * step * i + step]);
      Ids both(a.size() + b.size());
      both.resize(std::set_union(a.begin(), a.end(), b.begin(), b.end(), both.begin()) - both.begin());
      sets[2 * step * i] = std::move(both);
    });
  }
  return std::move(sets[0]);
}

// Ids that fill much of their range, as a bit for each.
class DenseIds {
 public:
  template <class Id>
  DenseIds(std::span<Pair<Id>> pairs, GlobalId largest)
      : bits_(Ids::zeroed(largest / 64 + 1)), before_(bits_.size()) {
    for_each_index(0, pairs.size(), [&](std::size_t i) {
      for (const GlobalId id : {pairs[i].from, pairs[i].to}) {
        const std::uint64_t bit = std::uint64_t{1} << id % 64;
        if ((load_relaxed(bits_[id / 64]) & bit) == 0)
          __atomic_fetch_or(&bits_[id / 64], bit, __ATOMIC_RELAXED);
      }
    });
    for_each_index(0, bits_.size(), [&](std::size_t w) { before_[w] = std::popcount(bits_[w]); });
    count_ = exclusive_scan(before_);
  }

  Ids ids() const {
    Ids all(count_);
    for_each_index(0, bits_.size(), [&](std::size_t w) {
      GlobalId* out = all.data() + before_[w];
      for (std::uint64_t rest = bits_[w]; rest != 0; rest &= rest - 1)
        *out++ = 64 * w + std::countr_zero(rest);
    });
    return all;
  }

  std::size_t place(GlobalId id) const {
    return before_[id / 64] + std::popcount(bits_[id / 64] & ((std::uint64_t{1} << id % 64) - 1));
  }

 private:
  Ids bits_;
  Ids before_;
  std::uint64_t count_ = 0;
};

// Any ids, sorted, with a directory of their high bits that shortens the search.
class SparseIds {
 public:
  template <class Id>
  explicit SparseIds(std::span<Pair<Id>> pairs) {
    ids_ = unite(map_blocks(0, pairs.size(), [&](std::size_t begin, std::size_t end) {
      Ids ends(2 * (end - begin));
      for (std::size_t i = begin; i < end; ++i) {
        ends[2 * (i - begin)] = pairs[i].from;
        ends[2 * (i - begin) + 1] = pairs[i].to;
      }
      return sorted_set(std::move(ends));
    }));
    const GlobalId range = ids_[ids_.size() - 1] - ids_[0];
    while (range >> shift_ > ids_.size()) ++shift_;
    directory_ = Ids::zeroed((range >> shift_) + 2);
    for (const GlobalId id : ids_) ++directory_[cell(id)];
    exclusive_scan(directory_);
  }

  Ids ids() const {
    Ids copy(ids_.size());
    std::copy(ids_.begin(), ids_.end(), copy.begin());
    return copy;
  }

  std::size_t place(GlobalId id) const {
    return std::lower_bound(ids_.data() + directory_[cell(id)], ids_.data() + directory_[cell(id) + 1], id) -
           ids_.data();
  }

 private:
  std::size_t cell(GlobalId id) const { return (id - ids_[0]) >> shift_; }

  Ids ids_;
  Ids directory_;
  int shift_ = 0;
};

// Each rank numbers the ids between two splitters, which are drawn from all ranks' ids.
Ids number_across_ranks(Comm& comm, const Ids& ids, Ids& owned) {
  // From each rank; the shares then differ by some tens of percent.
  constexpr std::size_t kSamples = 32;
  std::vector<GlobalId> samples;
  for (std::size_t i = 0; i < kSamples && !ids.empty(); ++i)
    samples.push_back(ids[even_cut(ids.size(), kSamples, i)]);
  const Ids splitters = sorted_set(gather_all_items<GlobalId>(comm, samples));
  const auto cut = [&](int rank) {
    const std::size_t i = even_cut(splitters.size(), comm.size(), rank);
    return i == splitters.size() ? ids.end() : std::lower_bound(ids.begin(), ids.end(), splitters[i]);
  };
  std::vector<std::span<const GlobalId>> outgoing(comm.size());
  for (int r = 0; r < comm.size(); ++r) outgoing[r] = {cut(r), cut(r + 1)};
  Inbox<GlobalId> asked = route(comm, outgoing);

  owned = Ids(asked.items.size());
  std::copy(asked.items.begin(), asked.items.end(), owned.begin());
  owned = distinct(std::move(owned));
  const GlobalId first = comm.sum_before(owned.size());
  for_each_index(0, asked.items.size(), [&](std::size_t i) {
    asked.items[i] = first + (std::lower_bound(owned.begin(), owned.end(), asked.items[i]) - owned.begin());
  });
  for (int r = 0; r < comm.size(); ++r) outgoing[r] = asked.from(r);
  return route(comm, outgoing).items;
}

}  // namespace

Ids distinct(Ids values) {
  return unite(map_blocks(0, values.size(), [&](std::size_t begin, std::size_t end) {
    Ids block(end - begin);
    std::copy(values.data() + begin, values.data() + end, block.begin());
    return sorted_set(std::move(block));
  }));
}

void renumber(PairPile& pairs, const std::function<Ids(Ids)>& translate) {
  if (pairs.size() == 0) {
    translate({});
    return;
  }
  pairs.visit([&]<class Id>(std::span<Pair<Id>> all) {
    const auto replace = [&](const auto& set) {
      const Ids fresh = translate(set.ids());
      for_each_index(0, all.size(), [&](std::size_t i) {
        all[i] = {static_cast<Id>(fresh[set.place(all[i].from)]),
                  static_cast<Id>(fresh[set.place(all[i].to)])};
      });
    };
    const GlobalId largest =
        max_over(0, all.size(), [&](std::size_t i) { return std::max(all[i].from, all[i].to); });
    if (largest / 16 <= all.size()) return replace(DenseIds(all, largest));
    replace(SparseIds(all));
  });
}

Ids close_gaps(Comm& comm, PairPile& pairs) {
  Ids owned;
  renumber(pairs, [&](Ids ids) {
    if (!comm.alone()) return number_across_ranks(comm, ids, owned);
    Ids places(ids.size());
    std::iota(places.begin(), places.end(), GlobalId{0});
    owned = std::move(ids);
    return places;
  });
  return owned;
}

}  // namespace motley
