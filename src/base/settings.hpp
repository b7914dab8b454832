#pragma once

#include <atomic>

#include "motley/options.hpp"

namespace motley {

inline constexpr int kMostThreads = 4096;
inline constexpr double kLongestSearch = 1e8;  // seconds

// The public options, and those that only the program offers. A zero lets the algorithm choose.
struct Settings : Options {
  bool synchronous = false;
  std::uint32_t segments = 0;
  std::uint32_t chunk = 0;
  int sll_rounds = 0;
  int repeat = 1;

  // Becomes true, on any subset of the ranks, when the search should end early.
  const std::atomic<bool>* stop = nullptr;
};

}  // namespace motley
