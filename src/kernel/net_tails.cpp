// The tails, which hold a net's colors past the planes. A "place" is a color less those that the planes
// cover.
#include <thread>

#include "kernel/net_masks.hpp"

namespace motley {
namespace {

// Sets the bits of the members' codes from `first` on, as far as there are words.
template <class Id, class Narrow>
void add_codes(std::span<const Id> members, const Narrow* codes, std::size_t first,
               std::span<NetMasks::Word> words) {
  for (const Id u : members) {
    const std::size_t bit = load_relaxed(codes[u]) - first;
    if (bit < 64 * words.size()) words[bit / 64] |= NetMasks::Word{1} << bit % 64;
  }
}

}  // namespace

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
