// First fit in a long list, some of whose vertices other threads have yet to color. The list is read once,
// and only those vertices are looked at again.
#pragma once

#include "graph/shares.hpp"
#include "kernel/first_fit.hpp"

namespace motley {

class Tally {
 public:
  // Forgets all. No code past `limit` is told from it.
  void reset(Code limit) {
    taken_.assign(std::size_t{limit} + 1, 0);
    awaited_.clear();
  }

  // Looks only at the ids that are `heeded`, and will wait for the uncolored ones from `first_awaited` on.
  // `spare` is an index into the codes that always holds kOverflow.
  template <class Id, class Narrow>
  void add(std::span<const Id> ids, const Narrow* codes, Interval heeded, Vertex first_awaited,
           Vertex spare) {
    // Uncolored vertices are rare, so only a stretch that had one is searched for them.
    constexpr std::size_t kStretch = 16;
    std::uint8_t* const taken = taken_.data();
    const auto limit = static_cast<Narrow>(taken_.size() - 1);
    const auto mark = [=](Id u) {
      const Narrow code = load_relaxed(codes[u - heeded.begin < heeded.size() ? u : spare]);
      taken[sizeof(Narrow) == 1 ? code : std::min(code, limit)] = 1;
      return code;
    };
    const auto search = [&](std::span<const Id> stretch) {
      for (const Id u : stretch) {
        if (mark(u) == 0 && u >= first_awaited) awaited_.push_back(static_cast<Vertex>(u));
      }
    };
    for (; ids.size() >= kStretch; ids = ids.subspan(kStretch)) {
      taken[0] = 0;
#pragma GCC unroll 16
      for (std::size_t i = 0; i < kStretch; ++i) mark(ids[i]);
      if (taken[0] != 0) search(ids.first(kStretch));
    }
    search(ids);
  }

  // Of another part of the list, with the same limit.
  void add(const Tally& other) {
    std::ranges::transform(taken_, other.taken_, taken_.begin(), std::bit_or<std::uint8_t>());
    awaited_.insert(awaited_.end(), other.awaited_.begin(), other.awaited_.end());
  }

  // Takes in those that have a color by now. Returns one that has none, or else kNoVertex.
  template <class Narrow>
  Vertex catch_up(const Narrow* codes) {
    for (; !awaited_.empty(); awaited_.pop_back()) {
      const std::size_t code = load_relaxed(codes[awaited_.back()]);
      if (code == 0) return awaited_.back();
      taken_[std::min(code, taken_.size() - 1)] = 1;
    }
    return kNoVertex;
  }

  Code fit() const { return FirstFit::first_free(taken_.data(), static_cast<Code>(taken_.size() - 1)); }

  // One of the codes up to this is free in such a list, or else they are too narrow.
  template <class Narrow>
  static Code limit_for(std::size_t length) {
    return static_cast<Code>(sizeof(Narrow) == 1 ? kOverflow<Narrow>
                                                 : std::min<std::size_t>(length + 1, kOverflow<Narrow>));
  }

 private:
  std::vector<std::uint8_t> taken_;  // by code
  std::vector<Vertex> awaited_;
};

}  // namespace motley
