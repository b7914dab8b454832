#pragma once

#include <optional>

#include "comm/comm.hpp"
#include "improve/core/codes.hpp"
#include "improve/core/deadline.hpp"

namespace motley {

// The hard part of a graph that is spread over ranks, copied to all of them. Every call is collective.
class GatheredCore {
 public:
  // Peels away vertices of fewer than `colors` neighbors until at most `most_entries` are left in the
  // lists. None, on all ranks, if that does not come about.
  static std::optional<GatheredCore> gather(Comm& comm, const Shard& shard, Color colors, Offset most_entries,
                                            const Deadline& deadline);

  // The graph among some vertices, of which these are this rank's, ascending.
  static GatheredCore among(Comm& comm, const Shard& shard, std::vector<Vertex> vertices);

  const Shard& graph() const { return graph_; }
  GlobalId input_id(Vertex v) const { return input_ids_[v]; }

  // The count that the peeled vertices may need; 0 if there are none.
  Color reserved() const { return layers_.empty() ? 0 : colors_; }

  Codes restrict(const Colors& colors) const;
  void write_back(const Codes& codes, Colors& colors) const;
  Colors extend(const Codes& codes) const;

 private:
  GatheredCore(Comm& comm, const Shard& shard, Color colors) : comm_(comm), shard_(shard), colors_(colors) {}
  bool peel(Offset most_entries, const Deadline& deadline);
  void copy();

  Comm& comm_;
  const Shard& shard_;
  Color colors_;
  std::vector<std::vector<Vertex>> layers_;  // the owned vertices that each step peeled
  std::vector<Vertex> kept_;                 // owned; they are the core's vertices from `first_` on
  Vertex first_ = 0;
  Shard graph_;
  Buffer<GlobalId> input_ids_;
};

}  // namespace motley
