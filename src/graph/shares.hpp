#pragma once

#include "base/parallel.hpp"

namespace motley {

// Calls body(i) for each i below `count`, and gives a thread the same run of them every time. A piece of a
// file thus stays in one core's cache from reading to storing, which is worth more than an even finish.
template <class Body>
void for_shares(std::size_t count, const Body& body) {
  on_threads(static_cast<int>(std::min<std::size_t>(count, thread_count())), [&](int thread, int team) {
    for (std::size_t i = even_cut(count, team, thread); i < even_cut(count, team, thread + 1); ++i) body(i);
  });
}

}  // namespace motley
