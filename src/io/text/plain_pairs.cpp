#include "io/text/plain_pairs.hpp"

namespace motley {
namespace {

// A bit for each LF among 64 bytes. Every x86-64 has SSE2, so there is nothing to dispatch.
std::uint64_t line_end_bits(const char* at) {
  std::uint64_t bits = 0;
#ifdef __x86_64__
  for (int i = 0; i < 64; i += 16) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(at + i));
    bits |= static_cast<std::uint64_t>(_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8('\n')))) << i;
  }
#else
  for (int i = 0; i < 64; ++i) bits |= std::uint64_t{at[i] == '\n'} << i;
#endif
  return bits;
}

}  // namespace

std::size_t find_line_ends(std::string_view text, std::uint32_t* ends) {
  constexpr std::uint64_t kTop = std::uint64_t{1} << 63;
  std::size_t count = 0;
  for (std::uint32_t at = 0; at < text.size(); at += 64) {
    std::uint64_t bits = line_end_bits(text.data() + at);
    if (text.size() - at < 64) bits &= (std::uint64_t{1} << (text.size() - at)) - 1;
    // Six at a time, with no branch to mispredict; what is written past the last is not counted.
    do {
      for (int i = 0; i < 6; ++i) {
        ends[count] = at + __builtin_ctzll(bits | kTop) + 1;
        count += bits != 0 ? 1 : 0;
        bits &= bits - 1;
      }
    } while (bits != 0);
  }
  return count;
}

}  // namespace motley
