#include "base/parallel.hpp"

#include <pthread.h>

#include <exception>
#include <numeric>

namespace motley {
namespace {

std::atomic<bool> forbidden = false;

// A forked child has none of its parent's threads, and libgomp would wait for them for ever.
[[maybe_unused]] const int watching_forks = pthread_atfork(nullptr, nullptr, forbid_threads);

}  // namespace

void forbid_threads() { forbidden = true; }

int thread_count() {
  if (forbidden.load(std::memory_order_relaxed) || omp_in_parallel() != 0) return 1;
  return std::min(omp_get_max_threads(), omp_get_thread_limit());
}

int detail::run_team(int threads, void (*call)(const void*, int, int), const void* body) {
  if (threads <= 1) {
    call(body, 0, 1);
    return 1;
  }
  int team = 1;
  std::exception_ptr failure;
#pragma omp parallel num_threads(threads)
  try {
    if (omp_get_thread_num() == 0) team = omp_get_num_threads();
    call(body, omp_get_thread_num(), omp_get_num_threads());
  } catch (...) {
#pragma omp critical(motley_team_failure)
    if (!failure) failure = std::current_exception();
  }
  if (failure) std::rethrow_exception(failure);
  return team;
}

int detail::run_tasks(std::size_t tasks, int threads, bool in_order, void (*call)(const void*, std::size_t),
                      const void* body) {
  threads = static_cast<int>(std::min<std::size_t>(tasks, threads));
  if (threads <= 1) {
    for (std::size_t task = 0; task < tasks; ++task) call(body, task);
    return 1;
  }
  Dealer dealer(threads);
  return on_threads(threads, [&](int thread, int team) {
    const int first = thread / kCrew * kCrew;
    const int crew = std::min(kCrew, team - first);
    const std::size_t begin = even_cut(tasks, team, first);
    const std::size_t end = in_order ? tasks : even_cut(tasks, team, first + crew);
    for (std::size_t dealt = thread;; dealt = dealer.next(thread, team)) {
      const std::size_t task = in_order ? dealt : begin + dealt / team * crew + (dealt % team - first);
      if (task >= end) return;
      call(body, task);
    }
  });
}

std::uint64_t exclusive_scan(std::span<std::uint64_t> values) {
  const Blocks<std::size_t> blocks(0, values.size());
  const auto start = [&](std::size_t b) { return values.data() + blocks.start(b); };
  std::vector<std::uint64_t> before(blocks.count() + 1);
  for_parts(blocks.count(), [&](std::size_t b) { before[b + 1] = std::reduce(start(b), start(b + 1)); });
  std::partial_sum(before.begin(), before.end(), before.begin());
  for_parts(blocks.count(), [&](std::size_t b) {
    std::uint64_t sum = before[b];
    for (std::uint64_t& value : std::span(start(b), start(b + 1))) sum += std::exchange(value, sum);
  });
  return before.back();
}

}  // namespace motley
