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

  NetMasks(const Task& task, bool closed, bool scattered, Colors& colors);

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

  // The nets [low, high), which one thread has to itself.
  struct Fence {
    Vertex low = 0;
    Vertex high = kNoVertex;
  };

  // Gives each vertex that needs a color the first one of the planes that is free in all its nets. Adds to
  // `left` those that found none, or have a net outside the fence. Returns how often another thread took a
  // color first.
  std::uint64_t color_in_planes(Walk walk, Access access, Fence fence, std::vector<Vertex>& left);

  // The same for vertices that found none, with the colors past the planes. First fit gives a vertex the same
  // one whether this comes in its turn or after all planes. open_tails must have been called, by one thread.
  std::uint64_t color_in_tails(std::span<const Vertex> vertices, Access access);
  void open_tails();

  // Whether most of the work is likely to be in the tails.
  bool skewed() const { return skewed_; }

  // Enters the colors that these vertices already have. Bits are never taken back.
  void enter(std::span<const Vertex> vertices);

  // In a view these may visit one twice.
  template <class Visit>
  void for_each_net(Vertex v, const Visit& visit) const {
    if (closed_) visit(v);
    shard_.for_each_entry(v, visit);
  }
  template <class Visit>
  void for_each_member(Vertex net, const Visit& visit) const {
    if (closed_) visit(net);
    nets_.for_each_entry(net, visit);
  }

 private:
  template <Access kAccess, class AnyList, class Plane>
  std::uint64_t color_each(AnyList lists, Plane* planes, Walk walk, Fence fence, std::vector<Vertex>& left);

  template <class Id, class Bits, class WordOf>
  bool claim(Vertex v, std::span<const Id> nets, Bits bit, const WordOf& word_of) const;

  [[gnu::always_inline]] std::span<Word> tail(Vertex net) {
    Word* const words = tails_.data();
    if (wide_offsets_ != nullptr) return {words + wide_offsets_[net] / 2, words + wide_offsets_[net + 1] / 2};
    return {words + narrow_offsets_[net] / 2, words + narrow_offsets_[net + 1] / 2};
  }
  std::size_t first_free_in_tails(Vertex v);
  bool commit(Vertex v, std::size_t place, Access access, std::uint64_t begun);

  const Task& task_;
  const Shard& shard_;
  const Shard& nets_;
  Colors& colors_;
  bool closed_;  // each vertex is a member of its own net
  bool scattered_;
  bool skewed_ = false;
  std::size_t plane_count_ = 0;
  std::size_t plane_colors_ = 0;  // in all planes together
  std::variant<Buffer<std::uint16_t>, Buffer<std::uint32_t>, Buffer<Word>> planes_;
  Buffer<Word> tails_;
  const Offset* wide_offsets_ = nullptr;  // the nets' own, of which one is set
  const std::uint32_t* narrow_offsets_ = nullptr;
  Buffer<Vertex> full_words_;  // at the start of each tail

  // Colors past the end of a tail are committed one at a time, and not if one was since the search began.
  std::mutex mutex_;
  std::atomic<std::uint64_t> commits_ = 0;
  std::vector<std::uint64_t> last_commit_;  // for each place in the tails
};

// Sets the bit in word_of(net) for each of the vertex's nets. It fails, leaving no bit of its own, if another
// thread was first in one. All claim sorted nets in one order, so one of them succeeds.
template <class Id, class Bits, class WordOf>
bool NetMasks::claim(Vertex v, std::span<const Id> nets, Bits bit, const WordOf& word_of) const {
  const std::size_t own =
      closed_ ? std::find_if(nets.begin(), nets.end(), [v](Id net) { return net >= v; }) - nets.begin()
              : nets.size() + 1;
  const auto net_at = [&](std::size_t i) {
    return i == own ? v : static_cast<Vertex>(nets[i < own ? i : i - 1]);
  };
  const auto is_repeat = [&](std::size_t i) {
    for (std::size_t j = i; shard_.given && j-- > 0;) {
      if (net_at(j) == net_at(i)) return true;
    }
    return false;
  };
  for (std::size_t i = 0; i < nets.size() + (closed_ ? 1 : 0); ++i) {
    if ((__atomic_fetch_or(word_of(net_at(i)), bit, __ATOMIC_RELAXED) & bit) == 0 || is_repeat(i)) continue;
    while (i-- > 0) {
      if (!is_repeat(i)) __atomic_fetch_and(word_of(net_at(i)), static_cast<Bits>(~bit), __ATOMIC_RELAXED);
    }
    return false;
  }
  return true;
}

}  // namespace motley
