#pragma once

#include "io/bytes/source.hpp"

namespace motley {

// Refuses, by name, what is often found in a graph's place: nothing, an error page, a Git LFS pointer, or
// a format that is not read here.
void refuse_non_graphs(const Source& source);

// The same for what might pass for an edge list of names, and is in no format that has a mark.
void refuse_other_formats(const Source& source);

}  // namespace motley
