#include "pipeline/escort.hpp"

#include <thread>

namespace motley {

// Only the second thread can check, so that comes first for it. The inspection goes to whichever has time,
// which evens out their work.
Inspection Escort::run(Plan& plan, const ProblemRecord& problem, const std::function<void()>& color) {
  const int threads = threads_for(view_.work());
  if (threads > 1 && plan.method == Method::speculative && plan.schedule.blocks == Schedule::Blocks::dealt) {
    // The nets of `columns` are the caller's rows, so its whole check need not rely on the inspection's hash.
    if (problem.side != Side::columns) trailing_.emplace(view_, problem.rivalry == Rivalry::closed_nets);
    plan.workers.before_run = [this](const Colors& colors, Vertex begin, Vertex end) {
      if (trailing_) trailing_->offer(colors, begin);
      inspector_.admit(end - view_.first);
    };
  } else {
    view_.source->check_ids();
  }
  const auto work = [&](std::size_t job) {
    if (job == 0) {
      // The follower must not be left waiting if this throws.
      const auto close = [threads](TrailingCheck* check) { check->close(threads); };
      const std::unique_ptr<TrailingCheck, decltype(close)> closer(trailing_ ? &*trailing_ : nullptr, close);
      color();
    } else if (trailing_) {
      trailing_->follow([this] {
        if (!inspector_.step()) std::this_thread::yield();
      });
    }
    for (bool more = true; more;) more = inspector_.step();
  };
  for_tasks(2, work, threads);
  plan.workers.before_run = {};
  return inspector_.result();
}

}  // namespace motley
