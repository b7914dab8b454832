// What one rank holds of the graph: the vertices it owns, their lists, and the ghosts they name.
//
// Each rank owns a run of global ids, and local ids keep the global order:
//
//     [0, first) ghosts of lower ranks   [first, last) owned   [last, size) ghosts of higher ranks
//
// So both ends of an edge agree on which is lower, and to the kernel another rank is just another block.
// One process is one shard with no ghosts.
#pragma once

#include <optional>
#include <vector>

#include "base/buffer.hpp"
#include "base/thresholds.hpp"
#include "comm/comm.hpp"
#include "graph/arrays.hpp"
#include "graph/lists.hpp"
#include "graph/rows.hpp"
#include "graph/shares.hpp"
#include "graph/sides.hpp"
#include "shard/colors.hpp"

namespace motley {

// A rank that this one shares edges with.
struct Link {
  int rank = 0;
  Vertex first = 0;  // its vertices are the ghosts [first, last)
  Vertex last = 0;
  std::vector<Vertex> shared;  // ascending: the owned vertices that are its ghosts, in its order of them
  std::vector<Vertex> named;   // ascending: in a view, only these of [first, last) are in use

  bool shares_a_run() const { return !shared.empty() && shared.back() - shared.front() + 1 == shared.size(); }
  Vertex ghost(Vertex place) const { return named.empty() ? first + place : named[place]; }
};

struct Shard {
  Vertex first = 0;
  Vertex last = 0;
  Vertex size = 0;

  // A shard made of Rows is tidy: its lists are sorted and symmetric, without loops or repeats.
  Buffer<Offset> offsets;  // size + 1 entries; a ghost's list is empty, unless there is a second layer
  Buffer<Vertex> targets;

  // A shard made of a caller's Arrays is a view of them, and its local ids are the caller's own. Where those
  // count from 1, id 0 is no vertex. Only owned vertices have lists, and those may hold any id at all, so
  // code that reads them must stay in bounds, and end, whatever it finds.
  std::optional<AnyLists> given;
  const Arrays* source = nullptr;
  Vertex origin = 0;
  Form form = Form::sorted;  // what a colorer may assume
  bool sampled = false;      // whether the form and the ghosts rest on a sample
  Buffer<Vertex> degrees;    // of a view whose lists have loops and no repeats, once they are counted
  Offset loops = 0;
  std::pair<Vertex, Vertex> unread;  // the owned vertices that link_view took to have no ghosts

  std::vector<Link> links;        // by ascending rank
  std::vector<Vertex> boundary;   // ascending: the owned vertices that have a ghost neighbor
  std::uint64_t cut_entries = 0;  // how many of `targets` are ghosts; not for views

  Ranges ranges;               // the global ids of each rank
  GlobalId base = 0;           // the global id of `first`
  Buffer<GlobalId> ghost_ids;  // the global ids of the lower ghosts, then of the higher

  // A migration renumbers the vertices, keeping the input's order within each rank.
  bool migrated = false;       // the same on all ranks
  Buffer<GlobalId> input_ids;  // for every local vertex, unless they are the global ids
  Ranges input_ranges;         // the input ids that each rank read, and will write

  mutable std::optional<Vertex> longest;

  // Calls body(lists), whose type has their widths.
  template <class Body>
  decltype(auto) visit(const Body& body) const {
    const AnyLists* const any = given ? &*given : nullptr;
    if (const auto* narrow = std::get_if<1>(any)) return body(*narrow);
    if (const auto* wide = std::get_if<2>(any)) return body(*wide);
    return body(any != nullptr ? *std::get_if<0>(any) : lists());
  }

  AnyLists any_lists() const { return given.value_or(lists()); }

  // What body(begin, end) returns for each share of the owned vertices, by their work.
  template <class Body>
  auto map_owned(const Body& body) const {
    return map_rows(any_lists(), {first, last}, body);
  }

  // These are for tidy shards only.
  Lists lists() const { return {offsets.data(), targets.data()}; }
  std::span<const Vertex> neighbors(Vertex v) const { return lists()[v]; }
  bool has_ghost(Vertex v) const {
    if (links.empty()) return false;
    const std::span<const Vertex> list = neighbors(v);
    return !list.empty() && (list.front() < first || list.back() >= last);
  }

  Offset entries(Vertex begin, Vertex end) const {
    return visit([=](auto each) -> Offset { return each.offsets[end] - each.offsets[begin]; });
  }
  Offset entries() const { return given ? entries(first, last) : offsets[size]; }

  // These take any local vertex of any shard, whose ids have been checked. A length may count loops and
  // repeats; neighbors leave out loops.
  bool has_list(Vertex v) const { return !given || owns(v); }
  Vertex length(Vertex v) const {
    return !given ? lists().degree(v) : owns(v) ? static_cast<Vertex>(entries(v, v + 1)) : 0;
  }
  Vertex degree(Vertex v) const { return degrees.empty() ? length(v) : degrees[v]; }
  Vertex longest_list() const;  // by length; the lists are read for it once
  bool names(Vertex v, Vertex u) const {
    return has_list(v) && visit([&](auto each) {
             const auto list = each[v];
             return std::binary_search(list.begin(), list.end(), u) ||
                    (given && std::find(list.begin(), list.end(), u) != list.end());
           });
  }
  template <class Visit>
  void for_each_entry(Vertex v, const Visit& body) const {
    if (!has_list(v)) return;
    visit([&](auto each) {
      for (const auto u : each[v]) body(static_cast<Vertex>(u));
    });
  }
  template <class Visit>
  void for_each_neighbor(Vertex v, const Visit& body) const {
    for_each_entry(v, [&](Vertex u) {
      if (u != v) body(u);
    });
  }

  // What it costs to visit [begin, end) and their lists.
  std::uint64_t work(Vertex begin, Vertex end) const { return entries(begin, end) + (end - begin); }
  std::uint64_t work() const { return work(first, last); }

  std::span<const Vertex> boundary_within(Vertex begin, Vertex end) const {
    return {std::ranges::lower_bound(boundary, begin), std::ranges::lower_bound(boundary, end)};
  }

  Vertex owned() const { return last - first; }
  bool owns(Vertex v) const { return v - first < last - first; }
  GlobalId global_vertices() const { return ranges.total(); }

  GlobalId global_id(Vertex v) const {
    return given ? v - origin : owns(v) ? base + (v - first) : ghost_ids[v < first ? v : v - owned()];
  }

  // The first local vertex, owned or ghost, whose global id is at least this.
  Vertex local_bound(GlobalId id) const {
    if (given) return static_cast<Vertex>(id + origin);
    const auto ghosts = std::lower_bound(ghost_ids.begin(), ghost_ids.end(), id) - ghost_ids.begin();
    return static_cast<Vertex>(ghosts + std::clamp(id, base, base + owned()) - base);
  }

  // The id that does not depend on ranks or partition: use it for anything that must repeat.
  GlobalId input_id(Vertex v) const { return input_ids.empty() ? global_id(v) : input_ids[v]; }

  // The first owned vertex whose input id is at least this, or `last`.
  Vertex owned_bound(GlobalId id) const {
    if (!migrated) return static_cast<Vertex>(first + std::clamp(id, base, base + owned()) - base);
    return static_cast<Vertex>(std::lower_bound(input_ids.data() + first, input_ids.data() + last, id) -
                               input_ids.data());
  }
};

// Collective. The shard that owns this rank's rows, in their memory. Rows are symmetric, so each rank can
// tell alone which of its vertices the others need.
Shard make_shard(Comm& comm, Rows&& rows);

// The shard of one process.
Shard whole_graph(Buffer<Offset> offsets, Buffer<Vertex> targets);

// How many entries of a graph that has this many one rank may gather. Any has room for 128 MiB of lists, and
// for twice its share, which reading it took.
inline Offset entries_that_fit(const Comm& comm, Offset entries) {
  return std::clamp<Offset>(2 * entries / comm.size(), 1U << 25, 1U << 30);
}

// Collective. Once the links are known, lets the halo exchange use them.
void open_links(Comm& comm, const Shard& shard);

// Collective. Whether the ranks' lists name each other's vertices so often that most are ghosts everywhere.
// Finding out which would then cost more than sending all. This rank has `cut` such entries.
bool all_are_ghosts(Comm& comm, const Ranges& ranges, std::uint64_t cut);
void link_all(Comm& comm, Shard& shard);

// Collective. The largest code of any owned vertex.
Code count_classes(Comm& comm, const Shard& shard, const Colors& colors);

// A view of a rank's arrays, which must outlive it. All ranks' rows together must fit a shard.
Shard view_shard(const Arrays& arrays);

// Collective. Finds a view's boundary and links. Throws for an id that is no vertex. In a sampled view it
// leaves rows unread where a sample shows no ghosts. A ghost that it misses has no color, and so fails the
// check.
void link_view(Comm& comm, Shard& view);

// Whether this owned vertex's row was left unread, and names another rank's vertex all the same.
bool has_missed_ghost(const Shard& view, Vertex v);

// Gives a view of a matrix the input ids of the bipartite graph, so that hashes of them agree with a copy's.
void number_as_bipartite(Shard& view, const Sides& sides);

// Takes the loops out of a view's degrees.
void count_degrees(Shard& view);

// Collective. Lets a tidy shard see two steps: its ghosts get their lists, and the vertices that those name
// become ghosts too. Of a matrix, only ghosts on the side that gets no color are extended, since only
// they lie between two rivals. Every other ghost lists the vertices with lists that name it.
void add_second_layer(Comm& comm, Shard& shard, const std::optional<Sides>& sides);

// A shard, and which of its vertices get a color. A tidy matrix is its bipartite graph, of which one side
// does. A caller's matrix is two views: the shard's lists name nets, and those of `members` name vertices.
struct Task {
  const Shard& shard;
  std::optional<Sides> sides;
  const Shard* members = nullptr;

  const Shard& nets() const { return members != nullptr ? *members : shard; }
  bool needs_color(Vertex v) const { return !sides || sides->is_colored(shard.input_id(v)); }
  bool is_open_net(Vertex net) const { return !sides || !needs_color(net); }

  // Its place among the vertices that get a color, as the input counts them.
  GlobalId index_of(Vertex v) const {
    return sides         ? sides->colored_before(shard.input_id(v))
           : shard.given ? shard.global_id(v)
                         : shard.input_id(v);
  }
};

// The owned neighbors of each ghost, which the shard does not store.
class GhostLists {
 public:
  explicit GhostLists(const Shard& shard);

  std::span<const Vertex> operator[](Vertex ghost) const {
    return Lists{offsets_.data(), targets_.data()}[index(ghost)];
  }

 private:
  Vertex index(Vertex ghost) const { return ghost < shard_.first ? ghost : ghost - shard_.owned(); }

  const Shard& shard_;
  Buffer<Offset> offsets_;
  Buffer<Vertex> targets_;
};

// The distinct ones among some vertices below `size`, in order.
std::vector<Vertex> ascending(std::span<const Vertex> vertices, Vertex size);

}  // namespace motley
