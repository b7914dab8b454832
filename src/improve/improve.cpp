#include "improve/improve.hpp"

#include "improve/classes/balance.hpp"
#include "improve/classes/recolor.hpp"
#include "improve/search/search.hpp"

namespace motley {

Bound improve(Comm& comm, const Task& task, const Settings& settings, Colors& colors, Progress& progress) {
  if (settings.recolor > 0) progress.begin("recolor");
  for (int pass = 0; pass < settings.recolor; ++pass) {
    progress.note(fmt::format("{} colors", recolor(comm, task, colors, settings.seed, pass)));
    progress.advance((pass + 1.0) / settings.recolor);
  }
  Bound bound;
  if (settings.improve > 0) {
    progress.begin("improve");
    bound = search(comm, task.shard, settings, colors, progress);
  }
  if (settings.balance) {
    progress.begin("balance");
    balance(comm, task, colors, settings.seed);
  }
  return bound;
}

}  // namespace motley
