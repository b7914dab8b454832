#pragma once

#include "graph/arrays.hpp"

namespace motley {

// True only if each entry of one process's square matrix has its mirror image. The ids must have been
// checked. It declines if a list that does not ascend strictly is too long to search.
bool has_all_mirrors(const Arrays& arrays, bool ascending);

}  // namespace motley
