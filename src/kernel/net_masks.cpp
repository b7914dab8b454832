// A "place" is a color less those that the planes cover.
#include "kernel/net_masks.hpp"

#include <thread>

namespace motley {
namespace {

// Below this mean degree, most vertices find a color among 32.
constexpr std::uint64_t kLeastForWideWords = 15;

// A net this many times the mean length needs more colors than all the short ones should have room for.
constexpr std::uint64_t kSkew = 8;

// Half a page of ids in natural order; in any other, enough lists to cover one read from memory.
constexpr std::ptrdiff_t kIdsAhead = 512;
constexpr std::size_t kListsAhead = 4;

// In a long list a few nets mostly suffice to show that a plane is full.
template <class Plane>
[[gnu::always_inline]] inline Plane taken_in(const Plane* plane, std::span<const Vertex> nets, Plane taken) {
  constexpr std::ptrdiff_t kGroup = 8;  // loads that go out together between two tests
  const Vertex* next = nets.data();
  const Vertex* const end = next + nets.size();
  if (nets.size() > 4 * kGroup) {
    for (taken |= load_relaxed(plane[end[-1]]); end - next >= kGroup; next += kGroup) {
      if (taken == ~Plane{0}) return taken;
#pragma GCC unroll 8
      for (std::ptrdiff_t i = 0; i < kGroup; ++i) taken |= load_relaxed(plane[next[i]]);
    }
  }
  for (; next != end; ++next) taken |= load_relaxed(plane[*next]);
  return taken;
}

}  // namespace

NetMasks::NetMasks(const Task& task, bool closed, Colors& colors)
    : task_(task), shard_(task.shard), colors_(colors), closed_(closed) {
  const std::uint64_t longest =
      1 + max_over(0, shard_.size, [lists = shard_.lists()](Vertex v) { return lists.degree(v); });
  const std::uint64_t mean = shard_.entries() / (std::uint64_t{shard_.size} + 1) + 1;
  const std::size_t bits = mean < kLeastForWideWords ? 32 : 64;
  skewed_ = longest > kSkew * std::max<std::uint64_t>(mean, 8);
  // First fit seldom needs more than four times the longest net, and never more than its square.
  plane_count_ = skewed_ ? 1 : std::min(divide_up(longest * longest, bits), divide_up(4 * longest, bits) + 1);
  plane_colors_ = plane_count_ * bits;
  if (bits == 32) {
    planes_ = Buffer<std::uint32_t>::zeroed(shard_.size * plane_count_);
  } else {
    planes_ = Buffer<Word>::zeroed(shard_.size * plane_count_);
  }
  tails_ = Buffer<Word>::zeroed(shard_.entries() / 2);
  full_words_ = Buffer<Vertex>::zeroed(shard_.size);
  // Bits of vertices that lost a round stay, so on several ranks no count of rivals bounds the colors.
  colors.make_room(shard_.links.empty()
                       ? static_cast<Code>(std::min<std::uint64_t>(longest * longest, shard_.size))
                       : kNoColor - 1);
}

template <NetMasks::Access kAccess, bool kFenced, class Plane, class Narrow>
std::uint64_t NetMasks::color_each(Plane* planes, Narrow* codes, Walk walk, Vertex low, Vertex high,
                                   std::vector<Vertex>* left) {
  constexpr std::size_t kBits = 8 * sizeof(Plane);
  const Lists lists = shard_.lists();
  const std::size_t size = shard_.size;
  const Plane* const beyond = planes + plane_count_ * size;
  const bool closed = closed_;
  std::uint64_t conflicts = 0;
  for (std::size_t i = 0; i < walk.count; ++i) {
    const Vertex v = walk[i];
    if (!closed && !task_.needs_color(v)) continue;
    const std::span<const Vertex> nets = lists[v];
    if constexpr (kFenced) {
      prefetch(nets.data() + (walk.upward ? kIdsAhead : -kIdsAhead));
      if (!nets.empty() && (nets.front() < low || nets.back() >= high)) [[unlikely]] {
        left->push_back(v);
        continue;
      }
    } else if (walk.listed != nullptr && i + 2 * kListsAhead < walk.count) {
      prefetch(lists.offsets + walk[i + 2 * kListsAhead]);
      prefetch(lists[walk[i + kListsAhead]].data());
    }
    Code below = 1;
    for (Plane* plane = planes;;) {
      const Plane taken = taken_in(plane, nets, closed ? load_relaxed(plane[v]) : Plane{0});
      const Plane bit = ~taken & (taken + 1);
      if (bit == 0) {
        below += kBits;
        if ((plane += size) != beyond) continue;
        conflicts += color_in_tails(v, kAccess);
        break;
      }
      if constexpr (kAccess == Access::exclusive) {
        if (closed) plane[v] |= bit;
        for (const Vertex net : nets) plane[net] |= bit;
      } else if (!claim(v, bit, [plane](Vertex net) { return plane + net; })) {
        ++conflicts;
        continue;
      }
      store_relaxed(codes[v], below + std::countr_zero(bit));
      break;
    }
  }
  return conflicts;
}

std::uint64_t NetMasks::color(Walk walk, Access access) {
  return visit([&](auto* planes, auto* codes) {
    return access == Access::shared
               ? color_each<Access::shared, false>(planes, codes, walk, 0, 0, nullptr)
               : color_each<Access::exclusive, false>(planes, codes, walk, 0, 0, nullptr);
  });
}

std::vector<Vertex> NetMasks::color_within(Walk walk, Vertex low, Vertex high) {
  std::vector<Vertex> left;
  visit([&](auto* planes, auto* codes) {
    color_each<Access::exclusive, true>(planes, codes, walk, low, high, &left);
  });
  return left;
}

void NetMasks::enter(std::span<const Vertex> vertices) {
  visit([&]<class Plane>(Plane* planes, const auto* codes) {
    constexpr std::size_t kBits = 8 * sizeof(Plane);
    const auto enter_one = [&](std::size_t i) {
      const Vertex v = vertices[i];
      if (codes[v] == 0) return;
      const std::size_t color = codes[v] - 1;
      const std::size_t place = color - plane_colors_;
      for_each_net(v, [&](Vertex net) {
        if (color < plane_colors_) {
          __atomic_fetch_or(planes + color / kBits * shard_.size + net, Plane{1} << color % kBits,
                            __ATOMIC_RELAXED);
        } else if (place / 64 < tail(net).size()) {
          __atomic_fetch_or(&tail(net)[place / 64], Word{1} << place % 64, __ATOMIC_RELAXED);
        }
      });
    };
    for_each_index(0, vertices.size(), enter_one, kGrain / 16);
  });
}

std::uint64_t NetMasks::color_in_tails(Vertex v, Access access) {
  for (std::uint64_t conflicts = 0;; ++conflicts) {
    const std::uint64_t begun = commits_.load(std::memory_order_acquire);
    if (commit(v, first_free_in_tails(v), access, begun)) return conflicts;
  }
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
        for_each_member(net, [=](Vertex u) {
          const std::size_t bit = load_relaxed(codes[u]) - first_code;
          if (bit < 64 * words) taken[bit / 64] |= Word{1} << bit % 64;
        });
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
  if (access == Access::shared && !claim(v, bit, word_of)) return false;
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
