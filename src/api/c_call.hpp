// What the C functions have in common.
#pragma once

#include <functional>

#include "motley/motley.h"
#include "motley/motley.hpp"

namespace motley {

// Turns what work() throws into a code and this thread's last error.
int guarded(const std::function<void()>& work) noexcept;

Options from_c(const motley_options* options);
void to_c(const Result& result, std::int32_t* colors, motley_report* report);

// C's arrays do not know their lengths, so the offsets tell that of the targets.
template <class Index>
Indices targets_of(const Index* targets, const Index* offsets, Index rows) {
  const bool counted =
      offsets != nullptr && rows >= 0 && offsets[rows] > 0 && offsets[0] >= 0 && offsets[rows] > offsets[0];
  return {targets, counted ? static_cast<std::size_t>(offsets[rows] - offsets[0]) : 0};
}

}  // namespace motley
