// First fit beyond distance 1, without the squared graph.
//
// A net is a set of vertices that must all differ: a vertex with its neighbors, or a row's columns. Each net
// keeps a bit for each color that it holds, so a vertex looks at its nets and not at their members.
//
// The first colors lie in planes, each with a word for every net. After those, a net's own tail covers 32
// colors for each member, which keeps memory linear; for colors past that the net is short enough to look at
// its members after all.
#pragma once

#include <bit>
#include <mutex>
#include <vector>

#include "base/parallel.hpp"
#include "shard/colors.hpp"
#include "shard/shard.hpp"

namespace motley {

class NetMasks {
 public:
  using Word = std::uint64_t;

  // Whether another thread may be writing to the same nets.
  enum class Access { exclusive, shared };

  // Makes the colors wide enough for anything that first fit can need.
  NetMasks(const Task& task, bool closed, Colors& colors);

  // Vertices to color: the listed ones, or else `count` from `first` on, upward or downward.
  struct Walk {
    const Vertex* listed = nullptr;
    std::size_t count = 0;
    Vertex first = 0;
    bool upward = true;

    Vertex operator[](std::size_t i) const {
      return listed != nullptr ? listed[i] : static_cast<Vertex>(upward ? first + i : first - i);
    }
  };

  // Gives each vertex that needs a color the first one free in all its nets. Returns how often another thread
  // took that one first.
  std::uint64_t color(Walk walk, Access access);

  // The same, for a thread that has the nets [low, high) to itself. Returns the vertices that need others.
  std::vector<Vertex> color_within(Walk walk, Vertex low, Vertex high);

  // Whether most of the work is likely to be in the tails.
  bool skewed() const { return skewed_; }

  // Enters the colors that these vertices already have. Bits are never taken back.
  void enter(std::span<const Vertex> vertices);

  template <class Visit>
  void for_each_net(Vertex v, const Visit& visit) const {
    if (closed_) visit(v);
    for (const Vertex net : shard_.neighbors(v)) visit(net);
  }

  // Being a member and being a net are symmetric.
  template <class Visit>
  void for_each_member(Vertex net, const Visit& visit) const {
    for_each_net(net, visit);
  }

 private:
  template <Access kAccess, bool kFenced, class Plane, class Narrow>
  std::uint64_t color_each(Plane* planes, Narrow* codes, Walk walk, Vertex low, Vertex high,
                           std::vector<Vertex>* left);

  template <class Body>
  decltype(auto) visit(const Body& body) {
    return std::visit(
        [&](auto& planes) { return colors_.visit([&](auto* codes) { return body(planes.data(), codes); }); },
        planes_);
  }

  // Sets the bit in word_of(net) for each net that has such a word. It fails, leaving no bit of its own, if
  // another thread was first in one. All claim their nets in ascending order, so one of them succeeds.
  template <class Bits, class WordOf>
  bool claim(Vertex v, Bits bit, const WordOf& word_of) {
    const auto take = [&](Vertex net) {
      return (__atomic_fetch_or(word_of(net), bit, __ATOMIC_RELAXED) & bit) == 0;
    };
    const auto give_up_below = [&](Vertex lost) {
      for_each_net(v, [&](Vertex net) {
        if (net < lost) __atomic_fetch_and(word_of(net), ~bit, __ATOMIC_RELAXED);
      });
      return false;
    };
    const std::span<const Vertex> nets = shard_.neighbors(v);
    auto net = nets.begin();
    for (; net != nets.end() && *net < v; ++net) {
      if (!take(*net)) return give_up_below(*net);
    }
    if (closed_ && !take(v)) return give_up_below(v);
    for (; net != nets.end(); ++net) {
      if (!take(*net)) return give_up_below(*net);
    }
    return true;
  }

  std::span<Word> tail(Vertex net) {
    return {tails_.data() + shard_.offsets[net] / 2, tails_.data() + shard_.offsets[net + 1] / 2};
  }
  std::uint64_t color_in_tails(Vertex v, Access access);
  std::size_t first_free_in_tails(Vertex v);
  bool commit(Vertex v, std::size_t place, Access access, std::uint64_t begun);

  const Task& task_;
  const Shard& shard_;
  Colors& colors_;
  bool closed_;  // each vertex is a member of its own net
  bool skewed_ = false;
  std::size_t plane_count_ = 0;
  std::size_t plane_colors_ = 0;  // in all planes together
  std::variant<Buffer<std::uint32_t>, Buffer<Word>> planes_;
  Buffer<Word> tails_;
  Buffer<Vertex> full_words_;  // at the start of each tail

  // Colors past the end of a tail are committed one at a time, and not if one was since the search began.
  std::mutex mutex_;
  std::atomic<std::uint64_t> commits_ = 0;
  std::vector<std::uint64_t> last_commit_;  // for each place in the tails
};

}  // namespace motley
