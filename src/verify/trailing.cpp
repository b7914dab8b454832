#include "verify/trailing.hpp"

#include <array>

#include "verify/screen.hpp"

namespace motley {
namespace {

using Word = std::uint32_t;  // narrower ones are slower to write, and wider ones crowd the cache
constexpr std::size_t kWordBits = 32;

constexpr std::size_t kIdsAhead = 512;
constexpr std::size_t kCodesAhead = 256;  // they come from the colorer's cache

// Each has a word of colors for every net, and comes with the first vertex that needs it.
using Sheets = std::array<Buffer<Word>, 256 / kWordBits>;

template <std::size_t kCount, class Id>
[[gnu::always_inline]] inline void set_in(const Id* nets, Word bit, Word* words) {
#pragma GCC unroll 8
  for (std::size_t i = 0; i < kCount; ++i) words[nets[i]] |= bit;
}

// False if a vertex has no color.
template <class AnyList>
[[gnu::noinline]] bool enter(AnyList lists, bool closed, const std::uint8_t* codes, std::size_t begin,
                             std::size_t end, Vertex nets, Sheets& sheets) {
  for (std::size_t v = begin; v < end; ++v) {
    if (codes[v] == 0) return false;
    const std::size_t color = codes[v] - 1;
    Buffer<Word>& sheet = sheets[color / kWordBits];
    if (sheet.empty()) [[unlikely]]
      sheet = Buffer<Word>::zeroed(nets);
    Word* const words = sheet.data();
    const Word bit = Word{1} << color % kWordBits;
    const auto* next = lists.targets + lists.offsets[v];
    const auto* const last = lists.targets + lists.offsets[v + 1];
    __builtin_prefetch(next + kIdsAhead);
    __builtin_prefetch(codes + v + kCodesAhead);
    // Setting a bit twice costs less than a mispredicted end.
    if (last - next >= 8) {
      for (; last - next > 8; next += 8) set_in<8>(next, bit, words);
      set_in<8>(last - 8, bit, words);
    } else if (last - next >= 4) {
      set_in<4>(next, bit, words);
      if (last - next > 4) set_in<3>(last - 3, bit, words);
    } else {
      for (; next != last; ++next) words[*next] |= bit;
    }
    if (closed) words[v] |= bit;
  }
  return true;
}

}  // namespace

void TrailingCheck::offer(const Colors& colors, Vertex end) {
  if (colors.width() > 1) return;
  const Vertex begin = offered_.load(std::memory_order_relaxed);
  colors.visit([&](const auto* codes) { std::copy(codes + begin, codes + end, codes_.data() + begin); });
  offered_.store(end, std::memory_order_release);
}

// The whole check is about as much work as this one.
void TrailingCheck::close(int threads) {
  if (offered_ < shard_.last || shard_.last - checked_ > shard_.owned() / threads) dropped_ = true;
}

void TrailingCheck::follow(const std::function<void()>& meanwhile) {
  constexpr Vertex kMostAtOnce = 4096;
  Sheets sheets;
  for (Vertex begin = shard_.first; begin < shard_.last && !dropped_;) {
    const Vertex end = begin + std::min(offered_.load(std::memory_order_acquire) - begin, kMostAtOnce);
    if (end == begin) {
      meanwhile();
      continue;
    }
    if (!shard_.visit([&](auto lists) {
          return enter(lists, closed_, codes_.data(), begin, end, shard_.size, sheets);
        }))
      return;
    checked_ = begin = end;
  }
  if (checked_ < shard_.last) return;
  for (const Buffer<Word>& sheet : sheets) bits_ += count_set_bits(sheet);
}

// An entry sets one bit, unless the net had its color already. In a closed net a vertex stands for its loops.
bool TrailingCheck::passed(const Colors& colors, std::uint64_t loops) const {
  return bits_ == shard_.entries() + (closed_ ? shard_.owned() - loops : 0) &&
         colors.visit([&](const auto* codes) {
           return std::equal(codes + shard_.first, codes + shard_.last, codes_.data() + shard_.first);
         });
}

}  // namespace motley
