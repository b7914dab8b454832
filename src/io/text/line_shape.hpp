// Sorted files hold long runs of lines with digits in the same places. Once one such line is known to be
// sound, the next needs no search for its fields: one vector comparison checks it, and fixed loads convert
// it.
#pragma once

#include <array>

#ifdef __x86_64__
#include <emmintrin.h>
#endif

#include "graph/build/pairs.hpp"
#include "io/text/words.hpp"

namespace motley {

#ifdef __x86_64__

// Each half holds the values of eight digits, the most significant first.
inline WidePair convert_digits(__m128i digits) {
  __m128i sums = _mm_srli_epi16(_mm_mullo_epi16(digits, _mm_set1_epi16(10 << 8 | 1)), 8);
  sums = _mm_madd_epi16(sums, _mm_set1_epi32(1 << 16 | 100));
  sums = _mm_madd_epi16(_mm_packs_epi32(sums, sums), _mm_set1_epi32(1 << 16 | 10'000));
  const auto both = static_cast<std::uint64_t>(_mm_cvtsi128_si64(sums));
  return {both & 0xffffffff, both >> 32};
}

class LineShape {
 public:
  // The model's first two runs of digits are the pair. It must have eight readable bytes before it.
  explicit LineShape(std::string_view model);

  // Gives take(pair) each line from `at` that has this shape, until it declines. Returns the next line.
  template <class Take>
  const char* take_run(const char* at, const char* end, const Take& take) const {
    const std::size_t length = length_;
    if (length == 0) return at;
    const auto load = [](const void* bytes) { return _mm_loadu_si128(static_cast<const __m128i*>(bytes)); };
    const __m128i least[] = {load(&least_[0]), load(&least_[16])};
    const __m128i range[] = {load(&range_[0]), load(&range_[16])};
    const __m128i digits = load(digits_.data());
    const std::array starts = starts_;
    const auto excess = [&](int half) {
      return _mm_subs_epu8(_mm_sub_epi8(load(at + 16 * half), least[half]), range[half]);
    };
    for (; static_cast<std::size_t>(end - at) >= length; at += length) {
      if (_mm_movemask_epi8(_mm_cmpeq_epi8(_mm_or_si128(excess(0), excess(1)), _mm_setzero_si128())) !=
          0xffff)
        break;
      if (!take(convert_digits(
              _mm_and_si128(_mm_unpacklo_epi64(load(at + starts[0]), load(at + starts[1])), digits))))
        break;
    }
    return at;
  }

 private:
  std::size_t length_ = 0;                // 0 if the model does not suit
  std::array<std::uint8_t, 32> least_{};  // each byte must be from least_ to least_ + range_
  std::array<std::uint8_t, 32> range_{};
  std::array<std::ptrdiff_t, 2> starts_{};  // of the eight bytes that end with each number
  std::array<std::uint8_t, 16> digits_{};   // picks the digits' values out of those
};

inline LineShape::LineShape(std::string_view model) {
  if (model.size() > least_.size()) return;
  range_.fill(0xff);
  for (std::size_t i = 0; i < model.size(); ++i) {
    least_[i] = is_digit(model[i]) ? '0' : model[i];
    range_[i] = is_digit(model[i]) ? 9 : 0;
  }
  std::size_t end = 0;
  for (std::size_t number = 0; number < 2; ++number) {
    while (!is_digit(model[end])) ++end;
    const std::size_t begin = end;
    while (is_digit(model[end])) ++end;
    if (end - begin > 8) return;
    if (end - begin > 1) {  // no leading zero
      least_[begin] = '1';
      range_[begin] = 8;
    }
    starts_[number] = static_cast<std::ptrdiff_t>(end) - 8;
    std::fill_n(digits_.begin() + 8 * (number + 1) - (end - begin), end - begin, 15);
  }
  length_ = model.size();
}

#else

struct LineShape {
  explicit LineShape(std::string_view /*model*/) {}
  template <class Take>
  const char* take_run(const char* at, const char* /*end*/, const Take& /*take*/) const {
    return at;
  }
};

#endif

}  // namespace motley
