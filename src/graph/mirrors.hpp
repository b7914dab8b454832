// Exact proofs that one process's square matrix is symmetric.
#pragma once

#include "graph/arrays.hpp"

namespace motley {

// True only if each id is a row, and each entry has its mirror image. It may decline lists that do not ascend
// strictly.
bool sorted_lists_have_mirrors(const Arrays& arrays);

// The same for lists in any order, whose ids have been checked. It declines those that are too long to
// search.
bool unsorted_lists_have_mirrors(const Arrays& arrays);

}  // namespace motley
