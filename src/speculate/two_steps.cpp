#include "speculate/two_steps.hpp"

#include "order/order.hpp"
#include "shard/halo.hpp"
#include "speculate/locality.hpp"
#include "speculate/net_kernel.hpp"
#include "speculate/rounds.hpp"

namespace motley {
namespace {

// The two largest-first orders go by a vertex's rivals, each counted once for every net that it shares.
// The other orders are those of the graph itself, which for a matrix is the bipartite one.
Keys make_rival_keys(Comm& comm, const Task& task, const Settings& settings) {
  const Shard& shard = task.shard;
  Keys keys = make_keys(comm, shard, settings);
  if (settings.order != Order::lf && settings.order != Order::llf) return keys;
  for_each_index(shard.first, shard.last, [&](Vertex v) {
    std::uint64_t rivals = 0;
    for (const Vertex net : shard.neighbors(v)) rivals += shard.degree(net) - (task.sides ? 1 : 0);
    const std::uint64_t level =
        settings.order == Order::lf ? std::min<std::uint64_t>(rivals, kNoVertex) : std::bit_width(rivals);
    keys[v] = make_key(task.needs_color(v) ? static_cast<std::uint32_t>(level) : 0,
                       static_cast<std::uint32_t>(keys[v]));
  });
  update_ghosts(comm, shard, keys.data());
  return keys;
}

// Exactly the colors of one thread. A vertex waits for the rivals that come before it.
void color_in_turn(Comm& comm, const Task& task, const Settings& settings, NetPainter& painter,
                   Rounds& rounds) {
  const Keys keys = make_rival_keys(comm, task, settings);
  std::vector<Vertex> pending;
  for (const Vertex v : sort_owned(task.shard, keys)) {
    if (task.needs_color(v)) pending.push_back(v);
  }
  painter.order_by(keys);
  rounds.color_in_order(std::move(pending));
}

std::uint64_t color_shard(const Shard& shard, const Locality& locality, const Settings& settings,
                          NetPainter& painter, Vertex end) {
  // Rivals lie twice as far apart as neighbors.
  const std::uint64_t room = (end - shard.first) / (2 * kLeastSeams * locality.reach);
  const std::uint64_t threads = settings.algorithm == Algorithm::greedy || settings.deterministic
                                    ? 1
                                    : threads_for(shard.entries() / 4);
  if (settings.chunk > 0 || (room < threads && !locality.chained))
    return painter.paint_dealt(shard.first, end);
  const std::size_t blocks = std::clamp<std::uint64_t>(room, 1, threads);
  return painter.paint_blocks(shard.first, end, blocks,
                              blocks == 1 ? 0 : static_cast<Vertex>(locality.reach));
}

}  // namespace

Coloring color_two_steps(Comm& comm, const Task& task, const Settings& settings) {
  const Shard& shard = task.shard;
  const Locality locality = measure_locality(comm, shard);
  const bool natural = settings.order == Order::natural;
  const bool serial = settings.algorithm == Algorithm::greedy || settings.deterministic ||
                      is_serial(settings.order) || (settings.order == Order::lf && locality.chained);
  Coloring coloring{Colors(shard.size)};
  NetPainter painter(task, coloring.colors, settings.chunk, serial);
  Rounds rounds(comm, shard, painter, coloring);

  if (settings.deterministic && !comm.alone()) {
    color_in_turn(comm, task, settings, painter, rounds);
  } else if (natural) {
    rounds.color_naturally([&](Vertex end) { return color_shard(shard, locality, settings, painter, end); });
  } else {
    rounds.color_sequence(is_serial(settings.order)
                              ? make_sequence(comm, shard, settings)
                              : sort_owned(shard, make_rival_keys(comm, task, settings)));
  }
  return coloring;
}

}  // namespace motley
