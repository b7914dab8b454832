// The fast path for lines that start with two plain numbers, which is most of most files.
//
// A cursor must finish one number before it can find the next. Here the line ends are found first, 64 bytes
// at a time, so the processor works on several lines at once.
#pragma once

#include <array>

#include "io/text/line_shape.hpp"
#include "io/text/scanner.hpp"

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
      return std::bit_cast<long long>(bytes << (64 - 8 * count));
    };
    pair = convert_digits(
        _mm_and_si128(_mm_set_epi64x(digits(at + left + 1, right), digits(at, left)), _mm_set1_epi8(15)));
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

// Offers each line to plain(start, pair), whose verdict must not depend on the digits' values, and then the
// pair to accept(pair), which may change it. Lines that either declines go to other(scanner), which may
// append to `out` and returns whether to go on.
template <class Plain, class Accept, class Other>
void for_each_line(const Scanner& lines, PairList& out, const Plain plain, const Accept accept,
                   const Other& other) {
  constexpr std::size_t kBatch = 1024;  // pairs that stay in the first-level cache
  std::array<std::uint32_t, kBatch + 1> ends;
  const auto take = [&out, accept](WidePair pair) {
    if (!accept(pair)) return false;
    WidePair& kept = out.emplace_back();
    kept.from = pair.from;
    kept.to = pair.to;
    return true;
  };
  const char* const first = lines.position();
  const char* const last = first + lines.rest().size();
  for (const char *line = first, *batch = first; batch < last;) {
    const std::string_view text(batch, std::min<std::size_t>(kBatch, last - batch));
    const char* model = first;
    for (const std::uint32_t end : std::span(ends.data(), find_line_ends(text, ends.data()))) {
      model = line;
      if (WidePair pair; !plain(line, pair) || !take(pair)) [[unlikely]] {
        Scanner in = lines;
        in.advance(line - first);
        if (!other(in)) return;
        model = first;
      }
      line = batch + end;
    }
    if (model - first >= 8) line = LineShape({model, line}).take_run(line, last, take);
    batch = std::max(line, batch + text.size());
  }
}

}  // namespace motley
