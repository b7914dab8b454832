// What the calls on one process and on several share.
#pragma once

#include <functional>

#include "motley/motley.h"
#include "motley/motley.hpp"
#include "pipeline/call.hpp"

namespace motley {

struct ResultMaker {
  static Result make(CallOutcome outcome);
};

// Sorts the vertices by color, keeping their order. `starts` has an entry more than there are colors.
// Throws if a color is beyond them.
template <class Index>
void list_classes(std::span<const Color> colors, std::span<Index> starts, Index* members);

// Turns what work() throws into a code and this thread's last error.
int guarded(const std::function<void()>& work) noexcept;

// Nothing can fail once the first color is written.
void to_c(const CallOutcome& outcome, std::int32_t* colors, motley_report* report);

}  // namespace motley
