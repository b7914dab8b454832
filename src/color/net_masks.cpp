// A "place" is a color less those that the heads cover.
#include "color/net_masks.hpp"

#include <thread>

namespace motley {
namespace {

// Nets up to this long seldom need more than 64 colors between them.
constexpr std::uint64_t kLongestForOneWord = 12;

}  // namespace

NetMasks::NetMasks(const Task& task, Colors& colors)
    : task_(task), shard_(task.shard), colors_(colors), closed_(!task.sides) {
  const std::uint64_t longest = 1 + max_over(0, shard_.size, [&](Vertex v) { return shard_.degree(v); });
  head_words_ = longest <= kLongestForOneWord ? 1 : 2;
  heads_ = Buffer<Word>::zeroed(shard_.size * head_words_);
  tails_ = Buffer<Word>::zeroed(shard_.entries() / 2);
  full_words_ = Buffer<Vertex>::zeroed(shard_.size);
  // Bits of vertices that lost a round stay, so on several ranks no count of rivals bounds the colors.
  colors.make_room(shard_.links.empty()
                       ? static_cast<Code>(std::min<std::uint64_t>(longest * longest, shard_.size))
                       : kNoColor - 1);
}

void NetMasks::enter(Vertex first, Vertex last) {
  colors_.visit([&](const auto* codes) {
    const auto enter_one = [&](Vertex v) {
      if (codes[v] == 0) return;
      const std::size_t word = (codes[v] - 1) / 64;
      const Word bit = Word{1} << (codes[v] - 1) % 64;
      for_each_net(v, [&](Vertex net) {
        if (word >= head_words_ + tail(net).size()) return;
        Word& mask = word < head_words_ ? heads_[net * head_words_ + word] : tail(net)[word - head_words_];
        __atomic_fetch_or(&mask, bit, __ATOMIC_RELAXED);
      });
    };
    for_each_index(first, last, enter_one, kGrain / 16);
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
      const std::size_t first_code = 64 * (head_words_ + start) + 1;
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
  if (!(access == Access::shared ? claim<Access::shared>(v, bit, word_of)
                                 : claim<Access::exclusive>(v, bit, word_of)))
    return false;
  colors_.visit([&](auto* codes) { store_relaxed(codes[v], 64 * head_words_ + place + 1); });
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
