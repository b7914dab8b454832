// The fast path for lines that start with two plain numbers, which is most of most files.
//
// A cursor must finish one number before it can find the next. Here the line ends are found first, 64 bytes
// at a time, so the processor works on several lines at once.
#pragma once

#include <array>

#ifdef __x86_64__
#include <emmintrin.h>
#endif

#include "graph/pairs.hpp"
#include "io/scanner.hpp"

namespace motley {

// Writes the offsets just past each LF of the text, which is padded, and returns how many there are.
// There must be room for one for each byte, and one more.
std::size_t find_line_ends(std::string_view text, std::uint32_t* ends);

// Reads two runs of digits with one character between them, and returns their lengths; 16 is too many.
[[gnu::always_inline]] inline std::array<int, 2> read_two_numbers(const char* at, WidePair& pair) {
#ifdef __x86_64__
  // Two numbers of up to eight digits are converted in one vector, at half the instructions.
  const auto others = [](const char* text) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(text));
    return static_cast<unsigned>(_mm_movemask_epi8(
        _mm_cmpgt_epi8(_mm_add_epi8(bytes, _mm_set1_epi8(128 - '0')), _mm_set1_epi8(-119))));
  };
  const unsigned ends = others(at) | others(at + 16) << 16 | 3U << 30;
  const int left = __builtin_ctz(ends);
  const int right = __builtin_ctz(ends & (ends - 1)) - left - 1;
  if (static_cast<unsigned>((left - 1) | (right - 1)) < 8) [[likely]] {
    const auto digits = [](const char* text, int count) {
      std::uint64_t bytes = 0;
      std::memcpy(&bytes, text, sizeof bytes);
      return static_cast<long long>(bytes << (64 - 8 * count));
    };
    __m128i sums =
        _mm_and_si128(_mm_set_epi64x(digits(at + left + 1, right), digits(at, left)), _mm_set1_epi8(15));
    sums = _mm_srli_epi16(_mm_mullo_epi16(sums, _mm_set1_epi16(10 << 8 | 1)), 8);
    sums = _mm_madd_epi16(sums, _mm_set1_epi32(1 << 16 | 100));
    sums = _mm_madd_epi16(_mm_packs_epi32(sums, sums), _mm_set1_epi32(1 << 16 | 10'000));
    const auto both = static_cast<std::uint64_t>(_mm_cvtsi128_si64(sums));
    pair = {both & 0xffffffff, both >> 32};
    return {left, right};
  }
#endif
  const int first = Scanner::read_digits(at, pair.from);
  return {first, Scanner::read_digits(at + first + 1, pair.to)};
}

// Reads `DIGITS separator DIGITS`, with no leading zeros, and moves past it. A blank as the separator stands
// for a tab too.
[[gnu::always_inline]] inline bool take_plain_pair(const char*& at, char separator, WidePair& pair) {
  const auto [first, second] = read_two_numbers(at, pair);
  const char* const middle = at + first;
  if (first % 16 == 0 || second % 16 == 0 || (*at == '0' && first > 1) || (middle[1] == '0' && second > 1))
    return false;
  at = middle + 1 + second;
  return *middle == separator || (separator == ' ' && *middle == '\t');
}

// Offers each line to plain(start, pair), and gives those that it declines to other(scanner), which may
// append to `out` and returns whether to go on.
template <class Plain, class Other>
void for_each_line(const Scanner& lines, PairList& out, const Plain plain, const Other& other) {
  constexpr std::size_t kBatch = 2048;
  std::array<std::uint32_t, kBatch + 1> ends;
  std::array<WidePair, kBatch> pairs;
  const std::string_view text = lines.rest();
  const char* line = text.data();
  for (std::size_t done = 0; done < text.size(); done += kBatch) {
    const char* const batch = text.data() + done;
    WidePair* next = pairs.data();
    for (const std::uint32_t end :
         std::span(ends.data(), find_line_ends(text.substr(done, kBatch), ends.data()))) {
      if (WidePair pair; plain(line, pair)) [[likely]] {
        *next++ = pair;
      } else {
        out.insert(out.end(), pairs.data(), next);
        next = pairs.data();
        Scanner in = lines;
        in.advance(line - text.data());
        if (!other(in)) return;
      }
      line = batch + end;
    }
    out.insert(out.end(), pairs.data(), next);
  }
}

}  // namespace motley
