#pragma once

#include "improve/improve.hpp"

namespace motley {

// Keeps the higher count and the larger clique.
void raise(Bound& bound, const Bound& other);

// Collective. The highest count and the largest clique of any rank.
Bound best_of_ranks(Comm& comm, Bound mine);

}  // namespace motley
