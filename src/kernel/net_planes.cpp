// The planes, which hold the first colors of every net.
#include "kernel/net_masks.hpp"
#include "kernel/net_runs.hpp"

namespace motley {
namespace {

// Below these mean degrees, most vertices find a color among 16 and among 32.
constexpr std::uint64_t kLeastForMiddleWords = 8;
constexpr std::uint64_t kLeastForWideWords = 16;

// A net this many times the mean length needs more colors than all the short ones should have room for.
constexpr std::uint64_t kSkew = 8;

// Half a page of ids in natural order; in any other, enough lists to cover one read from memory.
constexpr std::ptrdiff_t kIdsAhead = 512;
constexpr std::size_t kListsAhead = 4;

// Scattered nets miss the cache, and are fetched so many entries early.
constexpr std::ptrdiff_t kNetsAhead = 24;
constexpr std::size_t kCachedPlane = std::size_t{1} << 19;  // bytes, up to which that does not pay

// In a long list a few nets mostly suffice to show that a plane is full.
template <class Plane, class Id>
[[gnu::always_inline]] inline Plane taken_in(const Plane* plane, std::span<const Id> nets, Plane taken) {
  constexpr std::ptrdiff_t kGroup = 8;  // loads that go out together between two tests
  const Id* next = nets.data();
  const Id* const end = next + nets.size();
  if (nets.size() > 4 * kGroup) {
    for (taken |= load_relaxed(plane[end[-1]]); end - next >= kGroup; next += kGroup) {
      if (taken == std::numeric_limits<Plane>::max()) return taken;
#pragma GCC unroll 8
      for (std::ptrdiff_t i = 0; i < kGroup; ++i) taken |= load_relaxed(plane[next[i]]);
    }
  }
  for (; next != end; ++next) taken |= load_relaxed(plane[*next]);
  return taken;
}

template <class Id>
bool is_within(std::span<const Id> nets, NetMasks::Fence fence, bool sorted) {
  if (sorted) return nets.empty() || (nets.front() >= fence.low && nets.back() < fence.high);
  bool within = true;
  for (const Id net : nets) within &= net - fence.low < fence.high - fence.low;
  return within;
}

// Takes the first free bit in a list of up to kMost nets, and at least half as many. The ids stay in
// registers, and those in the middle may come twice.
template <std::size_t kMost, bool kScattered, class Id, class Plane>
[[gnu::always_inline]] inline Plane take_among_few(const Id* ids, std::size_t count, Plane* plane,
                                                   Plane taken) {
  std::size_t nets[kMost];
#pragma GCC unroll 8
  for (std::size_t i = 0; i < kMost; ++i) {
    nets[i] = ids[i < kMost / 2 ? i : count - kMost + i];
    if constexpr (kScattered) __builtin_prefetch(plane + ids[kNetsAhead + i]);
    taken |= plane[nets[i]];
  }
  const auto bit = static_cast<Plane>(~taken & (taken + 1));
#pragma GCC unroll 8
  for (const std::size_t net : nets) plane[net] |= bit;
  return bit;
}

// The same for any list. Whole groups leave fewer ends to mispredict, so a few nets come twice. Loads are
// what this is short of, so the first group's ids stay in registers.
template <bool kScattered, class Id, class Plane>
[[gnu::always_inline]] inline Plane take_among_any(const Id* first, const Id* last, Plane* plane,
                                                   Plane taken) {
  constexpr std::ptrdiff_t kGroup = 8;
  const auto in_group = [](const auto& visit) __attribute__((always_inline)) {
#pragma GCC unroll 8
    for (std::ptrdiff_t i = 0; i < kGroup; ++i) visit(i);
  };
  const auto fetch = [&](const Id* ids) __attribute__((always_inline)) {
#pragma GCC unroll 4
    for (std::ptrdiff_t i = 0; kScattered && i < kGroup; i += 2) {
      const auto [one, other] = two_ids(ids + kNetsAhead + i);
      __builtin_prefetch(plane + one), __builtin_prefetch(plane + other);
    }
  };
  if (last - first < kGroup) {
    if (last - first >= kGroup / 2)
      return take_among_few<kGroup, kScattered>(first, last - first, plane, taken);
    for (const Id* net = first; net != last; ++net) taken |= plane[*net];
    const auto bit = static_cast<Plane>(~taken & (taken + 1));
    for (const Id* net = first; net != last; ++net) plane[*net] |= bit;
    return bit;
  }
  std::size_t nets[kGroup];
  in_group([&](std::ptrdiff_t i) { taken |= plane[nets[i] = first[i]]; });
  for (const Id* ids = last - kGroup; ids > first; ids -= kGroup)
    in_group([&](std::ptrdiff_t i) { taken |= plane[ids[i]]; });
  const auto bit = static_cast<Plane>(~taken & (taken + 1));
  in_group([&](std::ptrdiff_t i) { plane[nets[i]] |= bit; });
  fetch(first);
  for (const Id* ids = last - kGroup; ids > first; ids -= kGroup) {
    fetch(ids);
    in_group([&](std::ptrdiff_t i) { plane[ids[i]] |= bit; });
  }
  return bit;
}

// The innermost loop, for a thread that has the nets to itself, sorted lists and codes of one byte. It colors
// from `v` towards `stop`, and returns the first vertex that needs more care.
template <bool kScattered, class AnyList, class Plane>
[[gnu::noinline]] std::size_t sweep_plane(AnyList lists, Plane* plane, std::uint8_t* codes, bool closed,
                                          NetMasks::Fence fence, std::size_t v, std::size_t stop,
                                          std::ptrdiff_t step) {
  for (; v != stop; v += step) {
    const auto* const first = lists.targets + lists.offsets[v];
    const auto* const last = lists.targets + lists.offsets[v + 1];
    __builtin_prefetch(first + step * kIdsAhead);
    if (first != last && (*first < fence.low || last[-1] >= fence.high)) break;
    Plane taken = closed ? plane[v] : 0;
    Plane bit = 0;
    // Only narrow planes go with lists that are short so often that these branches are foreseen.
    if (const std::size_t count = last - first; sizeof(Plane) == 2 && count - 2 < 7) {
      bit = count <= 4   ? take_among_few<4, kScattered>(first, count, plane, taken)
            : count <= 6 ? take_among_few<6, kScattered>(first, count, plane, taken)
                         : take_among_few<8, kScattered>(first, count, plane, taken);
    } else {
      bit = take_among_any<kScattered>(first, last, plane, taken);
    }
    if (bit == 0) break;
    if (closed) plane[v] |= bit;
    codes[v] = static_cast<std::uint8_t>(1 + std::countr_zero(bit));
  }
  return v;
}

// The same for ids that lie near, which may form runs. Where they do not, it looks ever more seldom.
template <class AnyList, class Plane>
std::size_t sweep_near(AnyList lists, Plane* plane, std::uint8_t* codes, bool closed, NetMasks::Fence fence,
                       std::size_t v, std::size_t stop, std::ptrdiff_t step) {
  constexpr std::size_t kAtLineEnd = 3;  // vertices between two runs of a lattice
  constexpr std::size_t kLongestPause = 1024;
  NetRuns runs(lists, plane, codes, closed, fence, step);
  for (std::size_t missed = 0; v != stop;) {
    const std::size_t left = (stop - v) * step;
    if (const std::size_t done = runs.color(v, left); done > 0) {
      v += step * done;
      missed = 0;
      continue;
    }
    const std::size_t pause = std::min({missed < kAtLineEnd ? 1 : 2 * missed, kLongestPause, left});
    const std::size_t until = v + step * pause;
    if (v = sweep_plane<false>(lists, plane, codes, closed, fence, v, until, step); v != until) break;
    missed += pause;
  }
  return v;
}

// Codes of any width. A predictable branch costs less than a copy of the loop for each.
class AnyCodes {
 public:
  explicit AnyCodes(Colors& colors)
      : codes_(colors.visit([](auto* codes) -> void* { return codes; })), width_(colors.width()) {}

  std::uint8_t* bytes() const { return width_ == 1 ? static_cast<std::uint8_t*>(codes_) : nullptr; }

  void store(Vertex v, Code code) const {
    if (width_ == 1) return store_relaxed(static_cast<std::uint8_t*>(codes_)[v], code);
    if (width_ == 2) return store_relaxed(static_cast<std::uint16_t*>(codes_)[v], code);
    store_relaxed(static_cast<std::uint32_t*>(codes_)[v], code);
  }

 private:
  void* codes_;
  int width_;
};

}  // namespace

NetMasks::NetMasks(const Task& task, bool closed, bool scattered, Colors& colors)
    : task_(task),
      shard_(task.shard),
      nets_(task.nets()),
      colors_(colors),
      closed_(closed),
      scattered_(scattered) {
  const std::uint64_t longest = std::uint64_t{nets_.longest_list()} + 1;
  const std::uint64_t mean = nets_.entries() / (std::uint64_t{nets_.size} + 1) + 1;
  const std::size_t bits = mean < kLeastForMiddleWords ? 16 : mean < kLeastForWideWords ? 32 : 64;
  skewed_ = longest > kSkew * std::max<std::uint64_t>(mean, 8);
  // First fit seldom needs more than four times the longest net, and never more than its square.
  plane_count_ = skewed_ ? 1 : std::min(divide_up(longest * longest, bits), divide_up(4 * longest, bits) + 1);
  // Where a byte is likely to do, the planes end with it.
  if (2 * longest < kOverflow<std::uint8_t>)
    plane_count_ = std::min<std::size_t>(plane_count_, (kOverflow<std::uint8_t> - 1) / bits);
  plane_colors_ = plane_count_ * bits;
  const std::size_t words = nets_.size * plane_count_;
  if (bits == 16) planes_ = Buffer<std::uint16_t>::zeroed(words);
  if (bits == 32) planes_ = Buffer<std::uint32_t>::zeroed(words);
  if (bits == 64) planes_ = Buffer<Word>::zeroed(words);
  colors.make_room(static_cast<Code>(plane_colors_));
}

template <NetMasks::Access kAccess, class AnyList, class Plane>
std::uint64_t NetMasks::color_each(AnyList lists, Plane* planes, Walk walk, Fence fence,
                                   std::vector<Vertex>& left) {
  constexpr std::size_t kBits = 8 * sizeof(Plane);
  const AnyCodes codes(colors_);
  const std::size_t size = nets_.size;
  const Plane* const beyond = planes + plane_count_ * size;
  const bool closed = closed_;
  const bool all_colored = !task_.sides;
  const bool fenced = fence.low > 0 || fence.high < nets_.size;
  const bool sorted = shard_.form == Form::sorted;
  // Where a net fills half of a plane, so many vertices go on to the next that the sweep would not pay.
  const bool sweeps = kAccess == Access::exclusive && walk.listed == nullptr && all_colored &&
                      (sorted || !fenced) && codes.bytes() != nullptr &&
                      2 * nets_.entries() < kBits * nets_.size;
  std::size_t swept = sweeps ? walk.count : 0;
  const bool fetches = scattered_ && walk.upward && size * sizeof(Plane) > kCachedPlane;
  while (fetches && swept > 0 &&
         lists.offsets[shard_.last] - lists.offsets[walk[swept - 1] + 1] < kNetsAhead + 4)
    --swept;
  std::uint64_t conflicts = 0;
  for (std::size_t i = 0; i < walk.count; ++i) {
    if (i < swept) {
      const std::ptrdiff_t step = walk.upward ? 1 : -1;
      const auto sweep = fetches ? sweep_plane<true, AnyList, Plane> : sweep_near<AnyList, Plane>;
      i = (sweep(lists, planes, codes.bytes(), closed, fence, walk[i], walk.first + step * swept, step) -
           walk.first) *
          step;
      if (i == walk.count) break;
    }
    const Vertex v = walk[i];
    if (!all_colored && !task_.needs_color(v)) continue;
    const auto nets = lists[v];
    if (walk.listed == nullptr) {
      prefetch(nets.data() + (walk.upward ? kIdsAhead : -kIdsAhead));
    } else if (i + 2 * kListsAhead < walk.count) {
      prefetch(lists.offsets + walk[i + 2 * kListsAhead]);
      prefetch(lists[walk[i + kListsAhead]].data());
    }
    if (fenced && !is_within(nets, fence, sorted)) [[unlikely]] {
      left.push_back(v);
      continue;
    }
    Code below = 1;
    for (Plane* plane = planes;;) {
      const Plane taken = taken_in(plane, nets, closed ? load_relaxed(plane[v]) : Plane{0});
      const auto bit = static_cast<Plane>(~taken & (taken + 1));
      if (bit == 0) {
        below += kBits;
        if ((plane += size) != beyond) continue;
        left.push_back(v);
        break;
      }
      if constexpr (kAccess == Access::shared) {
        if (!claim(v, nets, bit, [plane](Vertex net) { return plane + net; })) {
          ++conflicts;
          continue;
        }
      } else {
        for (const auto net : nets) plane[net] |= bit;
      }
      if (kAccess == Access::exclusive && closed) plane[v] |= bit;
      codes.store(v, below + std::countr_zero(bit));
      break;
    }
  }
  return conflicts;
}

std::uint64_t NetMasks::color_in_planes(Walk walk, Access access, Fence fence, std::vector<Vertex>& left) {
  return shard_.visit([&](auto lists) {
    const auto color = [&](auto& planes) {
      return access == Access::shared
                 ? color_each<Access::shared>(lists, planes.data(), walk, fence, left)
                 : color_each<Access::exclusive>(lists, planes.data(), walk, fence, left);
    };
    return std::visit(color, planes_);
  });
}

void NetMasks::enter(std::span<const Vertex> vertices) {
  const auto code_of = [&](Vertex v) {
    return colors_.visit([v](const auto* codes) -> Code { return codes[v]; });
  };
  if (max_over(0, vertices.size(), [&](std::size_t i) { return code_of(vertices[i]); }) > plane_colors_)
    open_tails();
  const auto enter_in = [&]<class Plane>(Buffer<Plane>& planes) {
    constexpr std::size_t kBits = 8 * sizeof(Plane);
    const auto enter_one = [&](std::size_t i) {
      const Vertex v = vertices[i];
      if (code_of(v) == 0) return;
      const std::size_t color = code_of(v) - 1;
      const std::size_t place = color - plane_colors_;
      for_each_net(v, [&](Vertex net) {
        if (color < plane_colors_) {
          __atomic_fetch_or(&planes[color / kBits * nets_.size + net],
                            static_cast<Plane>(Plane{1} << color % kBits), __ATOMIC_RELAXED);
        } else if (place / 64 < tail(net).size()) {
          __atomic_fetch_or(&tail(net)[place / 64], Word{1} << place % 64, __ATOMIC_RELAXED);
        }
      });
    };
    for_each_index(0, vertices.size(), enter_one, kGrain / 16);
  };
  std::visit(enter_in, planes_);
}

}  // namespace motley
