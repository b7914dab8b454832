// A stable parallel radix sort that visits only the bits in which the keys differ: degrees take one
// pass, and hashes three.
#include <bit>

#include "base/parallel.hpp"
#include "order/order.hpp"

namespace motley {
namespace {

// The write positions of this many digits stay in the first two levels of cache.
constexpr int kDigitBits = 11;
constexpr std::size_t kDigits = std::size_t{1} << kDigitBits;
constexpr std::uint64_t kDigitMask = kDigits - 1;

// Calls move(from, to) for each item, so that the digits at `shift` descend.
template <class Move>
void distribute(std::span<const std::uint64_t> keys, int shift, const Move& move) {
  const Blocks<std::size_t> blocks(0, keys.size(), kEven);
  const auto digit = [=](std::size_t i) { return ~keys[i] >> shift & kDigitMask; };
  std::vector<Vertex> places(blocks.count() * kDigits);
  for_tasks(blocks.count(), [&](std::size_t b) {
    Vertex* counts = &places[b * kDigits];
    for (std::size_t i = blocks.start(b), end = blocks.start(b + 1); i < end; ++i) ++counts[digit(i)];
  });
  Vertex before = 0;
  for (std::size_t d = 0; d < kDigits; ++d) {
    for (std::size_t b = 0; b < blocks.count(); ++b) before += std::exchange(places[b * kDigits + d], before);
  }
  for_tasks(blocks.count(), [&](std::size_t b) {
    Vertex* next = &places[b * kDigits];
    for (std::size_t i = blocks.start(b), end = blocks.start(b + 1); i < end; ++i) move(i, next[digit(i)]++);
  });
}

}  // namespace

Sequence sort_by_key(Vertex first, std::span<const std::uint64_t> keys) {
  const std::size_t size = keys.size();
  std::uint64_t unsorted_bits = fold_over(
      0, size, [=](std::size_t i) { return keys[i] ^ keys[0]; }, std::bit_or<>(), kEven);
  Sequence sorted(size);
  if (unsorted_bits == 0) for_each_index(0, size, [&](std::size_t i) { sorted[i] = first + i; });

  Sequence earlier;
  Keys moved_keys;
  Keys earlier_keys;
  for (int pass = 0; unsorted_bits != 0; ++pass) {
    const int shift = std::countr_zero(unsorted_bits);
    unsorted_bits &= ~(kDigitMask << shift);
    if (pass > 0) {
      std::swap(sorted, earlier);
      std::swap(moved_keys, earlier_keys);
      keys = earlier_keys;
    }
    const bool more = unsorted_bits != 0;
    if (sorted.empty()) sorted = Sequence(size);
    if (more && moved_keys.empty()) moved_keys = Keys(size);
    distribute(keys, shift, [&](std::size_t from, Vertex to) {
      sorted[to] = pass == 0 ? first + from : earlier[from];
      if (more) moved_keys[to] = keys[from];
    });
  }
  return sorted;
}

}  // namespace motley
