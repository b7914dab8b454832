// What the calls on one process and on several have in common.
#pragma once

#include "api/csr.hpp"
#include "base/settings.hpp"
#include "base/stopwatch.hpp"

namespace motley {

// Throws for options that are out of range or cannot be combined.
Settings checked_settings(const Options& options);

// Collective. The whole pipeline, on the caller's own partition. `watch` began with the call.
Result color_rows(Comm& comm, const Ranges& ranges, Csr& csr, const Settings& settings,
                  const Stopwatch& watch);

// The default algorithm straight on the caller's arrays, checked afterwards in one pass. Gives nothing if the
// settings ask for more, or the lists turn out untidy.
std::optional<Result> color_in_place(Csr& csr, const Settings& settings, const Stopwatch& watch);

}  // namespace motley
