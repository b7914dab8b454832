#include "verify/trailing_check.hpp"

#include <thread>

namespace motley {
namespace {

const std::uint8_t* bytes_of(const Colors& colors) {
  if (colors.width() > 1) return nullptr;
  return static_cast<const std::uint8_t*>(
      colors.visit([](const auto* codes) -> const void* { return codes; }));
}

}  // namespace

TrailingCheck::TrailingCheck(const Shard& shard, int threads)
    : shard_(shard), threads_(threads), codes_(shard.size), heard_(shard.first) {}

void TrailingCheck::hear(const Colors& colors, Vertex end) {
  const Vertex begin = heard_.load(std::memory_order_relaxed);
  const std::uint8_t* const codes = bytes_of(colors);
  if (codes == nullptr || end <= begin) return;
  std::copy(codes + begin, codes + end, codes_.data() + begin);
  heard_.store(end, std::memory_order_release);
}

template <class AnyList>
bool TrailingCheck::enter(AnyList lists, Vertex begin, Vertex end) {
  constexpr std::ptrdiff_t kAhead = 32;
  const std::ptrdiff_t ahead = shard_.entries(end, shard_.last) >= kAhead ? kAhead : 0;
  std::uint32_t twice = 0;
  for (Vertex v = begin; v < end; ++v) {
    const Code code = codes_[v];
    if (code == 0) return false;
    Buffer<std::uint32_t>& plane = bits_[(code - 1) / 32];
    if (plane.empty()) plane = Buffer<std::uint32_t>::zeroed(shard_.size);
    std::uint32_t* const words = plane.data();
    const std::uint32_t bit = 1U << (code - 1) % 32;
    // A loop sets the bit in the vertex's own net, so that one is read first and written last.
    std::uint32_t held = words[v];
    for (const auto& net : lists[v]) {
      __builtin_prefetch(words + (&net)[ahead]);
      held |= std::exchange(words[net], words[net] | bit);
    }
    words[v] |= bit;
    twice |= held & bit;
  }
  return twice == 0;
}

void TrailingCheck::follow() {
  constexpr Vertex kStretch = 4096;
  for (Vertex done = shard_.first; done < shard_.last;) {
    const bool closed = closed_.load(std::memory_order_acquire);
    const Vertex end = done + std::min(heard_.load(std::memory_order_acquire) - done, kStretch);
    if (closed && (end == done || shard_.last - done > shard_.owned() / (threads_ + 1))) return;
    if (end == done) std::this_thread::yield();
    if (!shard_.visit([&](auto lists) { return enter(lists, done, end); })) return;
    done = end;
  }
  through_ = true;
}

bool TrailingCheck::confirms(const Colors& colors) const {
  const std::uint8_t* const codes = bytes_of(colors);
  return through_ && codes != nullptr &&
         std::equal(codes + shard_.first, codes + shard_.last, codes_.data() + shard_.first);
}

}  // namespace motley
