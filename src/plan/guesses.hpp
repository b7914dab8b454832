// What a first attempt takes on the word of a sample, and what shows it wrong. All calls are collective.
#pragma once

#include "stencil/stencil.hpp"
#include "verify/verify.hpp"

namespace motley {

// The best form of a view that a sample does not refute.
Form sample_form(Comm& comm, const Shard& view);

// Whether the repair of the seams has added more colors than workers may cost.
bool seams_have_cost_colors(Comm& comm, const Shard& shard, const Coloring& coloring);

// Which guess the lists refute, if that explains every fault that the verdict names. If not, nothing.
std::string_view find_wrong_guess(Comm& comm, const Task& task, const std::optional<Stencil>& stencil,
                                  const Verdict& verdict);

}  // namespace motley
