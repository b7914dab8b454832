// First fit over nets on a lattice. In a run each list is the one before with 1 added to each id, so the run
// meets a few runs of nets, and those are read and written as vectors. Within it only the last two vertices
// may share a net with the next, and their bits wait in registers.
#pragma once

#include <array>
#include <bit>

#include "kernel/net_masks.hpp"

namespace motley {

template <class AnyList, class Plane>
class NetRuns {
 public:
  // The walk goes by `step`, which is 1 or -1.
  NetRuns(AnyList lists, Plane* plane, std::uint8_t* codes, bool closed, NetMasks::Fence fence,
          std::ptrdiff_t step)
      : lists_(lists), plane_(plane), codes_(codes), closed_(closed), fence_(fence), step_(step) {}

  // Colors up to `most` vertices from `v` on, as far as they form a run and fit the plane. Returns how many.
  std::size_t color(std::size_t v, std::size_t most) {
    const auto list = lists_[static_cast<Vertex>(v)];
    if (most < kShortest || list.empty() || list.size() >= kMostNets || !follows(v + step_, list.size()))
      return 0;
    std::array<std::size_t, kMostNets> room;
    std::copy(list.begin(), list.end(), room.begin());
    room[list.size()] = v;
    const std::span<std::size_t> nets(room.data(), list.size() + (closed_ ? 1 : 0));

    if (closed_)
      std::rotate(std::find_if(nets.begin(), nets.end(), [v](std::size_t net) { return net >= v; }),
                  nets.end() - 1, nets.end());
    if (nets.front() < fence_.low || nets.back() >= fence_.high) return 0;
    std::size_t rows =
        std::min({most, kLongest, step_ > 0 ? fence_.high - nets.back() : nets.front() - fence_.low + 1});

    // Two vertices share a net if they are as far apart as two nets of one.
    std::array<Plane, 3> shares{};  // all ones for a distance that occurs
    for (std::size_t i = 1; i < nets.size(); ++i) {
      if (nets[i] < nets[i - 1]) return 0;
      std::size_t below = i;
      for (; below > 0 && nets[i] - nets[below - 1] < shares.size(); --below)
        shares[nets[i] - nets[below - 1]] = static_cast<Plane>(~Plane{0});
      if (below > 0) rows = std::min(rows, nets[i] - nets[below - 1]);
    }
    if (rows < kShortest || (rows = length_of_run(v, list.size(), rows)) < kShortest) return 0;
    return take_bits(v, nets, rows, shares[1], shares[2]);
  }

 private:
  static constexpr std::size_t kShortest = 8;
  static constexpr std::size_t kLongest = 256;
  static constexpr std::size_t kMostNets = 32;

  bool follows(std::size_t v, std::size_t count) const {
    const auto list = lists_[static_cast<Vertex>(v)];
    return list.size() == count &&
           list[0] == lists_.targets[lists_.offsets[v - step_]] + static_cast<std::size_t>(step_);
  }

  // The lines of a lattice are all as long, so the last run's length is tried first.
  std::size_t length_of_run(std::size_t v, std::size_t count, std::size_t most) {
    const auto fits = [&](std::size_t row) {
      return lists_.degree(static_cast<Vertex>(v + step_ * row)) == count;
    };
    std::size_t rows = std::min(last_length_, most);
    if (!all_rise(lists_.offsets + lowest(v, rows), rows, 1, count)) rows = 1;
    while (rows < most && fits(rows)) ++rows;
    for (last_length_ = rows; rows >= kShortest; rows /= 2) {
      if (all_rise(lists_.targets + lists_.offsets[lowest(v, rows)], (rows - 1) * count, count, 1)) break;
    }
    return rows;
  }

  std::size_t lowest(std::size_t first, std::size_t rows) const {
    return step_ > 0 ? first : first + 1 - rows;
  }

  // The last vector overlaps the one before, so that no short loop ends the work.
  static void add_bits(const Plane* from, std::size_t count, Plane* to) {
    using Vector [[gnu::vector_size(16), gnu::aligned(1), gnu::may_alias]] = std::uint64_t;
    constexpr std::size_t kLanes = sizeof(Vector) / sizeof(Plane);
    const auto add = [=](std::size_t i) {
      *reinterpret_cast<Vector*>(to + i) |= *reinterpret_cast<const Vector*>(from + i);
    };
    for (std::size_t i = 0; i < count && count < kLanes; ++i) to[i] |= from[i];
    if (count < kLanes) return;
#pragma GCC unroll 2
    for (std::size_t i = 0; i < count - kLanes; i += kLanes) add(i);
    add(count - kLanes);
  }

  std::size_t take_bits(std::size_t v, std::span<const std::size_t> nets, std::size_t rows, Plane near,
                        Plane far) const {
    std::array<Plane, kLongest> bits;  // in the order of the ids: first those taken, then the one to take
    std::fill_n(bits.begin(), rows, 0);
    for (const std::size_t net : nets) add_bits(plane_ + lowest(net, rows), rows, bits.data());
    const std::ptrdiff_t step = step_;
    Plane* const first = bits.data() + (v - lowest(v, rows));
    std::uint8_t* const codes = codes_ + v;
    // The next run's lists are fetched meanwhile.
    const auto* ahead =
        reinterpret_cast<const char*>(lists_.targets + lists_.offsets[step > 0 ? v + rows : lowest(v, rows)]);
    const std::ptrdiff_t stride = step * static_cast<std::ptrdiff_t>(nets.size() * sizeof(*lists_.targets));
    std::ptrdiff_t at = 0;
    for (std::uint64_t last = 0, before = 0; at != step * static_cast<std::ptrdiff_t>(rows); at += step) {
      __builtin_prefetch(ahead += stride);
      const std::uint64_t taken = first[at] | (before & far) | (last & near);
      before = std::exchange(last, ~taken & (taken + 1));
      if (static_cast<Plane>(last) == 0) break;
      first[at] = static_cast<Plane>(last);
      codes[at] = static_cast<std::uint8_t>(1 + std::countr_zero(last));
    }
    const auto done = static_cast<std::size_t>(at * step);
    const Plane* const chosen = bits.data() + (step > 0 ? 0 : rows - done);
    for (const std::size_t net : nets) add_bits(chosen, done, plane_ + lowest(net, done));
    return done;
  }

  AnyList lists_;
  Plane* plane_;
  std::uint8_t* codes_;
  bool closed_;
  NetMasks::Fence fence_;
  std::ptrdiff_t step_;
  std::size_t last_length_ = 1;
};

}  // namespace motley
