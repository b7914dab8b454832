#include "base/parallel.hpp"

#include <dlfcn.h>
#include <link.h>
#include <pthread.h>
#include <sys/stat.h>

#include <exception>
#include <fstream>
#include <numeric>
#include <sstream>

namespace motley {
namespace {

std::atomic<bool> forbidden = false;

// The size of the caller's own regions, while a ThreadScope asks for fewer threads than that.
thread_local int callers_pool = 0;

// Whether the process is a copy of its parent that has run no new program: PF_FORKNOEXEC in proc(5).
bool is_forked() {
  constexpr unsigned kForkedWithoutExec = 0x40;
  constexpr int kFieldsBeforeFlags = 6;  // after the program's name, which may hold anything
  std::string line;
  std::getline(std::ifstream("/proc/self/stat"), line, '\0');
  std::istringstream fields(line.substr(line.rfind(')') + 1));
  for (int i = 0; i < kFieldsBeforeFlags; ++i) fields >> line;
  unsigned flags = 0;
  return fields >> flags && (flags & kForkedWithoutExec) != 0;
}

// Whether OpenMP's runtime was in the process before this code was. The loader lists objects as they came.
bool openmp_came_first() {
  const auto map_of = [](const void* address) {
    Dl_info info{};
    link_map* map = nullptr;
    dladdr1(address, &info, reinterpret_cast<void**>(&map), RTLD_DL_LINKMAP);
    return map;
  };
  const link_map* const openmp = map_of(reinterpret_cast<const void*>(&omp_get_max_threads));
  const link_map* map = map_of(&forbidden);
  while (map != nullptr && map != openmp) map = map->l_prev;
  return map != nullptr;
}

// A forked child has none of its parent's threads, and libgomp would wait for them for ever. The fork may
// come after this code is loaded, or before.
[[maybe_unused]] const int watching_forks = [] {
  if (openmp_came_first() && is_forked()) forbid_threads();
  return pthread_atfork(nullptr, nullptr, forbid_threads);
}();

// The folder has a link for each thread, beside its own two.
int threads_in_process() {
  struct stat folder {};
  return stat("/proc/self/task", &folder) == 0 ? static_cast<int>(folder.st_nlink) - 2 : 1;
}

// OpenMP cannot tell whether the caller's pool exists. It does not while the process has too few threads, and
// starting it then would crowd the cores that the caller meant to spare.
int region_size() {
  if (callers_pool > thread_count() && threads_in_process() < callers_pool) callers_pool = 0;
  return std::max(thread_count(), callers_pool);
}

}  // namespace

ThreadScope::ThreadScope(int threads) : count_before_(omp_get_max_threads()), pool_before_(callers_pool) {
  if (threads <= 0) return;
  callers_pool = std::max(callers_pool, count_before_);
  omp_set_num_threads(threads);
}

ThreadScope::~ThreadScope() {
  callers_pool = pool_before_;
  omp_set_num_threads(count_before_);
}

void forbid_threads() { forbidden = true; }

int thread_count() {
  if (forbidden.load(std::memory_order_relaxed) || omp_in_parallel() != 0) return 1;
  return std::min(omp_get_max_threads(), omp_get_thread_limit());
}

int detail::run_team(int threads, void (*call)(const void*, int, int), const void* body) {
  if (threads <= 1 || thread_count() == 1) {
    call(body, 0, 1);
    return 1;
  }
  int team = 1;
  std::exception_ptr failure;
  threads = std::min(threads, thread_count());
#pragma omp parallel num_threads(region_size())
  try {
    const int working = std::min(threads, omp_get_num_threads());
    if (omp_get_thread_num() == 0) team = working;
    if (omp_get_thread_num() < working) call(body, omp_get_thread_num(), working);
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
  const Blocks<std::size_t> blocks(0, values.size(), kEven);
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
