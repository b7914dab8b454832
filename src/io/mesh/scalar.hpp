#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace motley {

// How a binary file stores a number.
struct Scalar {
  enum class Kind { natural, integer, real };

  Kind kind = Kind::natural;
  std::size_t bytes = 0;
  std::endian order = std::endian::native;

  // A negative one comes out as 2^64 plus itself, which no check of a range passes.
  std::uint64_t whole(const char* at) const {
    const int unused = static_cast<int>(64 - 8 * bytes);
    const std::uint64_t value = bits(at);
    return kind == Kind::integer ? static_cast<std::int64_t>(value << unused) >> unused : value;
  }

  double real(const char* at) const {
    if (kind != Kind::real) return static_cast<double>(static_cast<std::int64_t>(whole(at)));
    return bytes == 8 ? std::bit_cast<double>(bits(at))
                      : std::bit_cast<float>(static_cast<std::uint32_t>(bits(at)));
  }

 private:
  template <class T>
  static std::uint64_t load(const char* at) {
    T value;
    std::memcpy(&value, at, sizeof value);
    return value;
  }

  std::uint64_t bits(const char* at) const {
    const std::uint64_t value = bytes == 8   ? load<std::uint64_t>(at)
                                : bytes == 4 ? load<std::uint32_t>(at)
                                : bytes == 2 ? load<std::uint16_t>(at)
                                             : load<std::uint8_t>(at);
    return order == std::endian::native ? value : __builtin_bswap64(value) >> (64 - 8 * bytes);
  }
};

}  // namespace motley
