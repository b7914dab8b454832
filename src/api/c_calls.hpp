// What the C functions have in common.
#pragma once

#include <functional>

#include "motley/motley.h"
#include "pipeline/call.hpp"

namespace motley {

// Turns what work() throws into a code and this thread's last error.
int guarded(const std::function<void()>& work) noexcept;

// Nothing can fail once the first color is written.
void to_c(const CallOutcome& outcome, std::int32_t* colors, motley_report* report);

}  // namespace motley
