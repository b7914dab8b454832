#pragma once

#include "base/parallel.hpp"

namespace motley {

// Makes room for `needed` items and some more, up to `most`. Each new page is touched by one thread: threads
// that fill a page together would all wait for its fault, which on a virtual machine takes milliseconds.
template <class T>
void grow(Buffer<T>& buffer, std::size_t needed, std::size_t most = ~std::size_t{0}) {
  constexpr std::size_t kPage = kHugePage / sizeof(T);
  const std::size_t before = buffer.size();
  if (needed <= before) return;
  const std::size_t more =
      needed < kPage / 2 ? needed
                         : std::max(needed / 32, std::min(2 * needed, kPage * (2 * thread_count() - 1)));
  buffer.resize(std::min(most, needed + more));
  const std::size_t first = divide_up(before, kPage);
  for_tasks(divide_up(buffer.size(), kPage) - first,
            [&](std::size_t page) { buffer[(first + page) * kPage] = {}; });
}

}  // namespace motley
