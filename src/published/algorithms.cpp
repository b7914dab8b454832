#include "published/algorithms.hpp"

#include "base/parallel.hpp"
#include "published/published.hpp"
#include "speculate/deterministic.hpp"
#include "speculate/speculative.hpp"
#include "speculate/two_steps.hpp"

namespace motley {
namespace {

bool is_gm(Algorithm algorithm) { return algorithm == Algorithm::gm1 || algorithm == Algorithm::gm2; }

void check_own_options(const Settings& settings) {
  const Settings own = without_foreign_options(settings);
  if (settings.synchronous != own.synchronous) {
    throw bad_input("--synchronous is the lock step of --algorithm gm1 and gm2; no other has one");
  }
  if (settings.segments != own.segments) throw bad_input("--segments needs --algorithm segments");
  if (settings.sll_rounds != own.sll_rounds) throw bad_input("--sll-rounds needs --order sll");
}

void check_deterministic(const Settings& settings) {
  if (is_serial(settings.order)) {
    throw bad_input(
        "--deterministic cannot use --order sl, id or dsatur: each rank orders its own shard, so the colors "
        "depend on the partition; --order sll and sdl do not");
  }
  if (is_gm(settings.algorithm)) {
    throw bad_input(
        "--deterministic cannot use --algorithm gm1 or gm2: their colors depend on the thread count");
  }
  if (settings.algorithm == Algorithm::greedy) {
    throw bad_input(
        "--deterministic cannot use --algorithm greedy: each rank colors its own shard, so the colors depend "
        "on the partition; --algorithm jp gives one rank's greedy colors on any number");
  }
  if (settings.improve > 0) {
    throw bad_input("--deterministic cannot use --improve: what the search finds depends on the clock");
  }
}

void check_two_steps(const Settings& settings) {
  if (settings.algorithm != Algorithm::speculative && settings.algorithm != Algorithm::greedy) {
    throw bad_input(
        "--problem distance2, columns and rows need --algorithm speculative or greedy: the others schedule "
        "vertices by their direct neighbors");
  }
  if (settings.order == Order::dsatur) {
    throw bad_input("--order dsatur needs --problem distance1: it counts the colors of direct neighbors");
  }
  if (settings.improve > 0) {
    throw bad_input("--improve needs --problem distance1: its search sees only direct neighbors");
  }
}

// Natural order needs none.
Keys keys_if_any(Comm& comm, const Shard& shard, const Settings& settings) {
  return settings.order == Order::natural ? Keys() : make_keys(comm, shard, settings);
}

Coloring run_jones_plassmann(Comm& comm, const Shard& shard, const Settings& settings) {
  const Keys keys = keys_if_any(comm, shard, settings);
  return color_jones_plassmann(comm, shard, {keys}, settings.chunk);
}

// Serial first fit gives the colors of Jones-Plassmann, which does several times its work.
Coloring run_repeatably(Comm& comm, const Shard& shard, const Settings& settings) {
  constexpr int kThreadsToOvertake = 6;
  if (!comm.alone() || thread_count() >= kThreadsToOvertake)
    return run_jones_plassmann(comm, shard, settings);
  return color_greedily(shard, make_sequence(comm, shard, settings));
}

Coloring run_speculative(Comm& comm, const Shard& shard, const Settings& settings) {
  if (settings.deterministic && settings.order == Order::natural) return color_deterministically(comm, shard);
  if (settings.deterministic) return run_repeatably(comm, shard, settings);
  if (settings.order == Order::natural) return color_speculatively(comm, shard, settings.chunk);
  if (settings.order == Order::id && comm.alone()) return color_by_incidence(shard);
  const Sequence sequence = make_sequence(comm, shard, settings);
  // Threads would break the pattern that a chain hands on, and the bounds that a serial order earns.
  const bool serial = is_serial(settings.order) || is_chained(shard, sequence);
  if (serial && comm.alone()) return color_greedily(shard, sequence);
  return color_speculatively(comm, shard, sequence, settings.chunk, serial);
}

Coloring color_own_shard(Comm& comm, const Shard& shard, const Settings& settings) {
  if (settings.algorithm == Algorithm::greedy && settings.order == Order::natural)
    return color_greedily(shard);
  const Sequence sequence = make_sequence(comm, shard, settings);
  if (settings.algorithm == Algorithm::gm1) return color_gm1(shard, sequence, settings.synchronous);
  if (settings.algorithm == Algorithm::gm2) return color_gm2(shard, sequence, settings.synchronous);
  return color_greedily(shard, sequence);
}

}  // namespace

void check_settings(const Settings& settings) {
  check_own_options(settings);
  if (settings.deterministic) check_deterministic(settings);
  if (settings.problem != Problem::distance1) check_two_steps(settings);
}

Settings without_foreign_options(Settings settings) {
  if (!is_gm(settings.algorithm)) settings.synchronous = false;
  if (settings.algorithm != Algorithm::segments) settings.segments = 0;
  if (settings.order != Order::sll) settings.sll_rounds = 0;
  return settings;
}

Coloring run_algorithm(Comm& comm, const Task& task, const Settings& settings) {
  if (task.two_steps()) return color_two_steps(comm, task, settings);
  const Shard& shard = task.shard;
  switch (settings.algorithm) {
    case Algorithm::speculative:
      return run_speculative(comm, shard, settings);
    case Algorithm::jp:
      return run_jones_plassmann(comm, shard, settings);
    case Algorithm::luby:
      return color_luby(comm, shard, make_keys(comm, shard, settings), settings.seed, settings.chunk);
    case Algorithm::segments:
      return color_segments(comm, shard, keys_if_any(comm, shard, settings), settings.segments);
    default:
      Coloring coloring = color_own_shard(comm, shard, settings);
      if (!comm.alone()) reconcile_shards(comm, shard, coloring);
      return coloring;
  }
}

}  // namespace motley
