#pragma once

#include "shard/shard.hpp"

namespace motley {

// A net is a set of vertices that must all differ: a row's columns, or a vertex with its neighbors. The
// latter is closed, since the vertex is a member of its own net. In a view, both calls may visit one twice.
struct Nets {
  Task task;
  bool closed;

  template <class Visit>
  void for_each_net(Vertex v, const Visit& visit) const {
    if (closed) visit(v);
    task.shard.for_each_entry(v, visit);
  }

  template <class Visit>
  void for_each_member(Vertex net, const Visit& visit) const {
    task.nets().for_each_entry(net, visit);
    if (closed) visit(net);
  }
};

}  // namespace motley
