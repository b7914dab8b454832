#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

#include "shard/shard.hpp"

namespace motley {

// In steps of a merge, of which a binary search costs about 12.
constexpr std::size_t intersection_work(std::size_t few, std::size_t list) {
  return few + std::min(12 * few, list);
}

// Calls found(i) for each of the ascending few[i] that is a neighbor in the list of v, and returns the work.
// In a caller's list that only begins sorted it may miss some, which weakens a bound but leaves it true.
template <class Found>
std::size_t intersect(std::span<const Vertex> few, const Shard& shard, Vertex v, const Found& found) {
  if (few.empty() || !shard.has_list(v)) return 0;
  return shard.visit([&](auto lists) {
    const auto list = lists[v];
    const auto start = list.first(std::min<std::size_t>(list.size(), 16));
    if (shard.given && !std::is_sorted(start.begin(), start.end())) {
      for (const auto u : list) {
        if (u < few.front() || u > few.back() || u == v) continue;
        if (const auto at = std::lower_bound(few.begin(), few.end(), u); *at == u) found(at - few.begin());
      }
      return list.size();
    }
    const std::size_t work = intersection_work(few.size(), list.size());
    const bool search = work < few.size() + list.size();
    auto at = list.begin();
    for (std::size_t i = 0; i < few.size(); ++i) {
      if (search) at = std::lower_bound(at, list.end(), few[i]);
      while (at != list.end() && *at < few[i]) ++at;
      if (at == list.end()) break;
      if (*at == few[i] && few[i] != v) found(i);
    }
    return work;
  });
}

// Branch and bound for the largest clique among a few vertices, on a matrix of bits. A greedy coloring of
// the candidates bounds each branch, as in Tomita's and San Segundo's searches.
class SmallClique {
 public:
  // Gets the work done since its last call, and says whether to give up.
  using Spend = std::function<bool(std::size_t)>;

  // The largest clique found among the sorted `vertices` if it has more than `beat`, else none. An edge
  // need be in the list of only one of its ends.
  std::vector<Vertex> find(const Shard& shard, std::span<const Vertex> vertices, std::size_t beat,
                           const Spend& spend);

  // Whether the last search ran to its end.
  bool complete() const { return !gave_up_; }

 private:
  using Word = std::uint64_t;
  struct Branch {
    Vertex vertex;
    Vertex bound;
  };

  void build(const Shard& shard, std::span<const Vertex> vertices);
  void list_branches(const Word* candidates);
  void expand();

  const Spend* spend_ = nullptr;
  bool gave_up_ = false;
  std::size_t words_ = 0;
  std::size_t beat_ = 0;
  std::vector<Vertex> names_;
  std::vector<Word> matrix_;
  std::vector<Word> candidates_;  // a row for each depth
  std::vector<Word> scratch_;
  std::vector<Branch> branches_;
  std::vector<Vertex> current_;
  std::vector<Vertex> best_;
};

}  // namespace motley
