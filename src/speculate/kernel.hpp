#pragma once

#include <memory>

#include "shard/halo.hpp"

namespace motley {

// What the plan tells a kernel.
struct Workers {
  int threads = 1;          // at most
  std::uint32_t chunk = 0;  // vertices dealt to a thread at a time; 0 lets the kernel choose
  bool scattered = false;   // neighbors' ids lie far apart
  Vertex tiled_reach = 0;   // if set, long blocks are a lattice of this reach, whose colors may be guessed

  // If set, one thread deals all vertices to a kernel for nets. That calls this before it reads the lists of
  // each run of them, and with an empty run after the last.
  std::function<void(const Colors&, Vertex begin, Vertex end)> before_run;
};

// Runs of ids that a thread each colors as if they were the whole graph.
struct LongBlocks {
  std::vector<GlobalId> cuts;  // their first ids, ascending; a rank needs its own, and the two before
  GlobalId reach = 0;          // how far apart neighbors' ids mostly are
};

// First fit for one problem on one shard. The algorithms see a problem only through this. A kernel keeps
// whatever else its problem needs, on vertices or on edges, and leaves the code 0 where no color is due.
class Kernel {
 public:
  Kernel(Comm& comm, const Shard& shard, Coloring& coloring)
      : comm_(comm), shard_(shard), coloring_(coloring) {}
  virtual ~Kernel() = default;

  // Phase 1, in three ways. Each colors uncolored vertices on all threads, and may leave conflicts.
  virtual void color(std::span<const Vertex> vertices) = 0;  // in about their order
  virtual void color_dealt(Vertex begin, Vertex end) = 0;  // in natural order; lower vertices may be ignored
  virtual Changed color_long_blocks(const LongBlocks& blocks) = 0;  // collective; returns what is unsent

  // Collective. Phase 2, after an exchange of `changed`: the ascending losers of all conflicts that arose
  // since the last call. The higher id loses, which both ends know without a message.
  virtual std::vector<Vertex> find_conflicts(const Changed& changed) = 0;

  // These three leave no conflict. The first is for vertices of which no two are rivals.
  virtual void color_independent(std::span<const Vertex> vertices) = 0;

  // Just as one thread would. All lower vertices must be colored.
  virtual void color_exactly(Vertex begin, Vertex end) = 0;

  // Uncolored vertices that are to get the colors of one thread. The largest key goes first, then the lowest
  // input id; without keys the lowest id does, and `pending` ascends.
  virtual void enqueue(std::vector<Vertex> pending, std::span<const std::uint64_t> keys) = 0;

  // Colors those of them whose earlier rivals have or get a color, and returns them.
  virtual std::vector<Vertex> color_ready() = 0;

  // Whether uncoloring a vertex leaves no trace. If not, only a loser may be uncolored: its winner keeps the
  // color in use.
  virtual bool can_start_over() const = 0;

  void uncolor(std::span<const Vertex> losers) {
    coloring_.colors.uncolor(losers);
    coloring_.conflicts += losers.size();
  }

  // Collective. meanwhile() runs while the messages are under way.
  void exchange(const Changed& changed, const std::function<void()>& meanwhile = {}) {
    if (comm_.alone()) return;
    ghosts_changed(update_ghosts(comm_, shard_, coloring_.colors, changed, meanwhile));
    ++coloring_.rounds;
  }

  const Colors& colors() const { return coloring_.colors; }

 protected:
  virtual void ghosts_changed(const Received& /*received*/) {}

  Comm& comm_;
  const Shard& shard_;
  Coloring& coloring_;
};

// The task and the coloring must outlive the kernel.
using MakeKernel = std::unique_ptr<Kernel> (*)(Comm&, const Task&, const Workers&, Coloring&);

// A vertex differs from its neighbors. It may take over a coloring that is under way.
std::unique_ptr<Kernel> make_list_kernel(Comm& comm, const Task& task, const Workers& workers,
                                         Coloring& coloring);

// Threads that share nets claim each color with atomics, which costs about three times one thread's plain
// work.
inline constexpr int kFewestSharing = 4;

// The members of a net differ: the vertices that a list names, and in a closed net also the list's own.
std::unique_ptr<Kernel> make_open_net_kernel(Comm& comm, const Task& task, const Workers& workers,
                                             Coloring& coloring);
std::unique_ptr<Kernel> make_closed_net_kernel(Comm& comm, const Task& task, const Workers& workers,
                                               Coloring& coloring);

}  // namespace motley
