#pragma once

#include <cstdint>

namespace motley {

// The SplitMix64 finalizer. It is a bijection, so distinct inputs never tie.
constexpr std::uint64_t mix(std::uint64_t x) {
  x += 0x9e3779b97f4a7c15;
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

// A random value for `x` that every rank can compute alone; a bijection for each seed.
constexpr std::uint64_t mix(std::uint64_t seed, std::uint64_t x) { return mix(mix(seed) ^ x); }

// A small generator that gives the same stream on every platform.
class Random {
 public:
  explicit constexpr Random(std::uint64_t seed) : state_(mix(seed)) {}
  constexpr std::uint64_t next() { return mix(state_++); }
  constexpr std::uint64_t below(std::uint64_t bound) {
    return static_cast<std::uint64_t>((static_cast<__uint128_t>(next()) * bound) >> 64);
  }
  constexpr double unit() { return static_cast<double>(next() >> 11) * 0x1p-53; }

 private:
  std::uint64_t state_;
};

}  // namespace motley
