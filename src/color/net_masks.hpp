// First fit beyond distance 1, without the squared graph.
//
// A net is a set of vertices that must all differ: a vertex with its neighbors, or a row's columns. Each net
// keeps a bit for each color that it holds, so a vertex looks at its nets and not at their members.
//
// Every net has a head of one or two words. Its tail covers 32 more colors for each member, which keeps
// memory linear; for colors past that the net is short enough to look at its members after all.
#pragma once

#include <bit>
#include <mutex>
#include <vector>

#include "base/parallel.hpp"
#include "color/colors.hpp"
#include "graph/task.hpp"

namespace motley {

class NetMasks {
 public:
  using Word = std::uint64_t;

  // Whether another thread may be writing to the same nets.
  enum class Access { exclusive, shared };

  // Makes the colors wide enough for anything that first fit can need.
  NetMasks(const Task& task, Colors& colors);

  // Gives vertex_at(i), for each i below `count` that needs a color, the first one free in all its nets.
  // Returns how often another thread took that one first.
  template <Access kAccess, class VertexAt>
  std::uint64_t color(std::size_t count, const VertexAt& vertex_at, bool scattered) {
    return colors_.visit([&](auto* codes) {
      return head_words_ == 1 ? color_each<kAccess, 1>(codes, count, vertex_at, scattered)
                              : color_each<kAccess, 2>(codes, count, vertex_at, scattered);
    });
  }

  // Enters the colors that these vertices already have. Bits are never taken back.
  void enter(Vertex first, Vertex last);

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
  template <Access kAccess, int kHead, class Narrow, class VertexAt>
  std::uint64_t color_each(Narrow* codes, std::size_t count, const VertexAt& vertex_at, bool scattered) {
    constexpr std::size_t kAhead = 4;
    Word* const heads = heads_.data();
    std::uint64_t conflicts = 0;
    for (std::size_t i = 0; i < count; ++i) {
      if (scattered && i + kAhead < count && task_.needs_color(vertex_at(i + kAhead))) {
        for_each_net(vertex_at(i + kAhead), [=](std::size_t net) { prefetch(heads + net * kHead); });
      }
      const Vertex v = vertex_at(i);
      if (!task_.needs_color(v)) continue;
      for (;; ++conflicts) {
        Word low = 0;
        Word high = kHead == 1 ? ~Word{0} : 0;
        for_each_net(v, [&](std::size_t net) {
          low |= load_relaxed(heads[net * kHead]);
          if constexpr (kHead == 2) high |= load_relaxed(heads[net * kHead + 1]);
        });
        if (~(low & high) == 0) {
          conflicts += color_in_tails(v, kAccess);
          break;
        }
        const Color color = ~low != 0 ? std::countr_one(low) : 64 + std::countr_one(high);
        const auto word_of = [column = heads + color / 64](std::size_t net) { return column + net * kHead; };
        if (!claim<kAccess>(v, Word{1} << color % 64, word_of)) continue;
        store_relaxed(codes[v], color + 1);
        break;
      }
    }
    return conflicts;
  }

  // Sets the bit in word_of(net) for each net that has such a word. It fails, leaving no bit of its own, if
  // another thread was first in one. All claim their nets in ascending order, so one of them succeeds.
  template <Access kAccess, class WordOf>
  bool claim(Vertex v, Word bit, const WordOf& word_of) {
    if constexpr (kAccess == Access::exclusive) {
      for_each_net(v, [&](Vertex net) { *word_of(net) |= bit; });
      return true;
    }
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
  std::size_t head_words_;
  Buffer<Word> heads_;
  Buffer<Word> tails_;
  Buffer<Vertex> full_words_;  // at the start of each tail

  // Colors past the end of a tail are committed one at a time, and not if one was since the search began.
  std::mutex mutex_;
  std::atomic<std::uint64_t> commits_ = 0;
  std::vector<std::uint64_t> last_commit_;  // for each place in the tails
};

}  // namespace motley
