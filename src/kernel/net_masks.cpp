// A "place" is a color less those that the planes cover.
#include "kernel/net_masks.hpp"

#include <thread>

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
constexpr std::ptrdiff_t kNetsAhead = 48;
constexpr std::size_t kCachedPlane = std::size_t{1} << 20;  // bytes, up to which that does not pay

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

// Sets the bits of the members' codes from `first` on, as far as there are words.
template <class Id, class Narrow>
void add_codes(std::span<const Id> members, const Narrow* codes, std::size_t first,
               std::span<NetMasks::Word> words) {
  for (const Id u : members) {
    const std::size_t bit = load_relaxed(codes[u]) - first;
    if (bit < 64 * words.size()) words[bit / 64] |= NetMasks::Word{1} << bit % 64;
  }
}

// Calls visit(id) for each id, and for a few of them twice: whole groups leave fewer ends to mispredict.
template <class Id, class Visit>
[[gnu::always_inline]] inline void in_groups(const Id* next, const Id* end, const Visit& visit) {
  const auto four = [&](const Id* ids) { visit(ids), visit(ids + 1), visit(ids + 2), visit(ids + 3); };
  if (end - next < 8) {
    if (end - next >= 4) four(std::exchange(next, next + 4));
    for (; next != end; ++next) visit(next);
    return;
  }
  for (; end - next > 8; next += 8) four(next), four(next + 4);
  four(end - 8), four(end - 4);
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
    in_groups(first, last, [&](const auto* net) { taken |= plane[*net]; });
    const auto bit = static_cast<Plane>(~taken & (taken + 1));
    if (bit == 0) break;
    in_groups(first, last, [=](const auto* net) {
      if constexpr (kScattered) __builtin_prefetch(plane + net[kNetsAhead]);
      plane[*net] |= bit;
    });
    if (closed) plane[v] |= bit;
    codes[v] = static_cast<std::uint8_t>(1 + std::countr_zero(bit));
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
  longest_ = 1 + nets_.visit([&](auto lists) {
    return max_over(
        nets_.origin, nets_.size, [lists](Vertex net) { return lists.degree(net); }, 4 * kGrain);
  });
  const std::uint64_t mean = nets_.entries() / (std::uint64_t{nets_.size} + 1) + 1;
  const std::size_t bits = mean < kLeastForMiddleWords ? 16 : mean < kLeastForWideWords ? 32 : 64;
  skewed_ = longest_ > kSkew * std::max<std::uint64_t>(mean, 8);
  // First fit seldom needs more than four times the longest net, and never more than its square.
  plane_count_ =
      skewed_ ? 1 : std::min(divide_up(longest_ * longest_, bits), divide_up(4 * longest_, bits) + 1);
  // Where a byte is likely to do, the planes end with it.
  if (2 * longest_ < kOverflow<std::uint8_t>)
    plane_count_ = std::min<std::size_t>(plane_count_, (kOverflow<std::uint8_t> - 1) / bits);
  plane_colors_ = plane_count_ * bits;
  const std::size_t words = nets_.size * plane_count_;
  if (bits == 16) planes_ = Buffer<std::uint16_t>::zeroed(words);
  if (bits == 32) planes_ = Buffer<std::uint32_t>::zeroed(words);
  if (bits == 64) planes_ = Buffer<Word>::zeroed(words);
  colors.make_room(static_cast<Code>(plane_colors_));
}

void NetMasks::open_tails() {
  if (!full_words_.empty()) return;
  nets_.visit([&]<class OffsetType, class Id>(BasicLists<OffsetType, Id> lists) {
    std::get<const OffsetType*&>(std::tie(wide_offsets_, narrow_offsets_)) = lists.offsets;
  });
  tails_ = Buffer<Word>::zeroed(nets_.entries() / 2 + 1);
  full_words_ = Buffer<Vertex>::zeroed(nets_.size + 1);
  // Bits of vertices that lost a round stay, so on several ranks no count of rivals bounds the colors.
  colors_.make_room(shard_.links.empty() ? shard_.size : kNoColor - 1);
}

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
  while (fetches && swept > 0 && lists.offsets[shard_.last] - lists.offsets[walk[swept - 1] + 1] < kNetsAhead)
    --swept;
  std::uint64_t conflicts = 0;
  for (std::size_t i = 0; i < walk.count; ++i) {
    if (i < swept) {
      const std::ptrdiff_t step = walk.upward ? 1 : -1;
      const auto sweep = fetches ? sweep_plane<true, AnyList, Plane> : sweep_plane<false, AnyList, Plane>;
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

std::uint64_t NetMasks::color_in_tails(std::span<const Vertex> vertices, Access access) {
  std::uint64_t conflicts = 0;
  for (const Vertex v : vertices) {
    for (;; ++conflicts) {
      const std::uint64_t begun = commits_.load(std::memory_order_acquire);
      if (commit(v, first_free_in_tails(v), access, begun)) break;
    }
  }
  return conflicts;
}

// It starts past the full words of the fullest net, so a dense row costs each member one word.
std::size_t NetMasks::first_free_in_tails(Vertex v) {
  std::size_t start = 0;
  for_each_net(v, [&](Vertex net) { start = std::max<std::size_t>(start, load_relaxed(full_words_[net])); });
  thread_local std::vector<Word> window;
  for (std::size_t words = 4;; start += words, words *= 4) {
    window.assign(words, 0);
    Word* const taken = window.data();
    for_each_net(v, [&](Vertex net) {
      const std::span<const Word> masks = tail(net);
      for (std::size_t w = start; w < std::min(start + words, masks.size()); ++w)
        taken[w - start] |= load_relaxed(masks[w]);
    });
    const auto first_open = [&] {
      return std::find_if(taken, taken + words, [](Word w) { return ~w != 0; }) - taken;
    };
    if (static_cast<std::size_t>(first_open()) == words) continue;

    colors_.visit([&](const auto* codes) {
      const std::size_t first_code = plane_colors_ + 64 * start + 1;
      for_each_net(v, [&](Vertex net) {
        if (tail(net).size() >= start + words) return;
        if (closed_) add_codes<Vertex>({&net, 1}, codes, first_code, {taken, words});
        nets_.visit([&](auto lists) { add_codes(lists[net], codes, first_code, {taken, words}); });
      });
    });
    if (const std::size_t open = first_open(); open < words)
      return 64 * (start + open) + std::countr_one(taken[open]);
  }
}

bool NetMasks::commit(Vertex v, std::size_t place, Access access, std::uint64_t begun) {
  const std::size_t word = place / 64;
  const Word bit = Word{1} << place % 64;
  Word spare = 0;
  const auto word_of = [&](Vertex net) { return word < tail(net).size() ? &tail(net)[word] : &(spare = 0); };

  bool covered = true;
  if (access == Access::shared)
    for_each_net(v, [&](Vertex net) { covered = covered && word < tail(net).size(); });
  std::unique_lock lock(mutex_, std::defer_lock);
  if (!covered) {
    // It is held too briefly to be worth sleeping for.
    for (int spins = 0; !lock.try_lock(); ++spins) {
      if (spins > 64) std::this_thread::yield();
    }
    last_commit_.resize(std::max(last_commit_.size(), place + 1));
    if (last_commit_[place] > begun) return false;
  }
  if (access == Access::exclusive) for_each_net(v, [&](Vertex net) { *word_of(net) |= bit; });
  if (access == Access::shared && !shard_.visit([&](auto lists) { return claim(v, lists[v], bit, word_of); }))
    return false;
  colors_.visit([&](auto* codes) { store_relaxed(codes[v], plane_colors_ + place + 1); });
  if (!covered) {
    last_commit_[place] = commits_.fetch_add(1, std::memory_order_release) + 1;
    lock.unlock();
  }

  for_each_net(v, [&](Vertex net) {
    if (load_relaxed(full_words_[net]) != word) return;
    const std::span<const Word> masks = tail(net);
    auto full = static_cast<Vertex>(word);
    while (full < masks.size() && ~load_relaxed(masks[full]) == 0) ++full;
    if (full > word) store_relaxed(full_words_[net], full);
  });
  return true;
}

}  // namespace motley
