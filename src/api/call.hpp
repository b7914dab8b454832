// What the calls on one process and on several have in common.
#pragma once

#include "api/csr.hpp"
#include "base/options.hpp"
#include "base/stopwatch.hpp"

namespace motley {

// The value is the option's, or that of its field in C, which may be wider.
template <class Value, class CField, class Given>
void check_range(const Option<Value, Options, CField>& option, Given value) {
  if constexpr (std::is_enum_v<Value>) {
    if (static_cast<std::size_t>(value) >= names_of(Value()).size())
      throw bad_input("{} is not a valid {}", static_cast<int>(value), option.name);
  } else if constexpr (!std::is_same_v<Value, bool>) {
    const auto wide = static_cast<long double>(value);
    if (value != 0 && !(wide >= option.least && wide <= option.most))
      throw bad_input("{} is {}, not 0 to {}", option.name, value, option.most);
  }
}

// Throws for options that are out of range or cannot be combined.
Settings checked_settings(const Options& options);

// Collective. The whole pipeline, on the caller's own partition. `watch` began with the call.
Result color_rows(Comm& comm, const Ranges& ranges, Csr& csr, const Settings& settings,
                  const Stopwatch& watch);

// The default algorithm straight on the caller's arrays, checked afterwards in one pass. Gives nothing if the
// settings ask for more, or the lists turn out untidy.
std::optional<Result> color_in_place(Csr& csr, const Settings& settings, const Stopwatch& watch);

}  // namespace motley
