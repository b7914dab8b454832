// A view keeps the caller's ids, so every vertex of the graph has a place in a rank's colors. Only the pages
// that hold its own vertices and its ghosts are ever touched.
#include <cstring>

#include "base/hash.hpp"
#include "comm/collectives.hpp"
#include "graph/pieces.hpp"
#include "shard/locality.hpp"

namespace motley {
namespace {

template <class Id>
bool names_others(const Shard& view, std::span<const Id> ids) {
  Id outside = 0;
  for (const Id first = view.first, owned = view.owned(); const Id id : ids)
    outside |= id - first >= owned ? ~Id{0} : 0;
  return outside != 0;
}

bool names_others(const Shard& view, Vertex begin, Vertex end) {
  return view.visit([&](auto lists) {
    return names_others(view,
                        std::span(lists.targets + lists.offsets[begin], lists.targets + lists.offsets[end]));
  });
}

// Where ids are near, only rows towards the two ends of a rank's range name ghosts. This walks in from each
// end, until a stretch as long as the way so far names none, and then looks at pieces of what lies between.
// It returns those rows, or none.
std::pair<Vertex, Vertex> guess_interior(const Shard& view) {
  constexpr std::uint64_t kLooks = 256;
  constexpr Offset kLeastEntries = 4 * kLooks * kPiece;  // fewer are read whole as soon
  if (view.entries() < kLeastEntries) return {};
  const auto depth = [&](bool from_top) {
    Vertex rows = divide_up(view.owned(), kLooks);
    for (; rows < view.owned() / 8; rows *= 2) {
      const Vertex begin = from_top ? view.last - 2 * rows : view.first + rows;
      if (!names_others(view, begin, begin + rows)) break;
    }
    return rows;
  };
  const Vertex first = view.first + depth(false);
  const Vertex last = view.last - depth(true);
  if (first >= last) return {};
  const bool clear = view.visit([&](auto lists) {
    const Offset entries = view.entries(first, last);
    for (std::uint64_t look = 0; look < kLooks; ++look) {
      const auto* const ids = lists.targets + lists.offsets[first] + even_cut(entries, kLooks, look);
      if (names_others(view, std::span(ids, std::min<Offset>(kPiece, entries / kLooks)))) return false;
    }
    return true;
  });
  return clear ? std::pair(first, last) : std::pair<Vertex, Vertex>();
}

// Marks the ghosts that [begin, end) name, and the rows that do.
template <class OffsetType, class Id>
void mark_cut(const Shard& view, BasicLists<OffsetType, Id> lists, Vertex begin, Vertex end,
              std::uint8_t* marks) {
  const Id first = view.first;
  const Id owned = view.owned();
  const Id origin = view.origin;
  const Id count = view.size - view.origin;
  constexpr std::size_t kLine = kCacheLine / sizeof(Id);
  for (Offset at = lists.offsets[begin], stop = lists.offsets[end]; at < stop; at += kPiece) {
    const std::span<const Id> ids(lists.targets + at, std::min<Offset>(kPiece, stop - at));
    for (std::size_t i = 0; i < kPiece; i += 4 * kLine) prefetch(ids.data() + 2 * kPiece + i);
    if (!names_others(view, ids)) continue;
    Id strays = 0;
    for (const Id id : ids) strays |= id - origin >= count ? 1 : 0;
    if (strays != 0) view.source->check_ids();

    // Whether an entry is a ghost may be a coin toss, so there is no branch on it.
    std::array<std::uint16_t, kPiece + 1> before;  // how many ghosts the piece has up to each place
    std::array<Vertex, kPiece> ghosts;
    std::size_t found = 0;
    for (std::size_t i = 0; i < ids.size(); ++i) {
      before[i] = static_cast<std::uint16_t>(found);
      ghosts[found] = static_cast<Vertex>(ids[i]);
      found += ids[i] - first >= owned ? 1 : 0;
    }
    before[ids.size()] = static_cast<std::uint16_t>(found);
    for (const Vertex ghost : std::span(ghosts).first(found)) store_relaxed(marks[ghost], 1);
    begin = static_cast<Vertex>(std::upper_bound(lists.offsets + begin, lists.offsets + end, at) -
                                lists.offsets - 1);
    for (std::size_t v = begin, from = 0; from < ids.size(); ++v) {
      const std::size_t to = std::min<Offset>(lists.offsets[v + 1] - at, ids.size());
      marks[v] |= before[to] > before[from] ? 1 : 0;
      from = to;
    }
  }
}

std::vector<Vertex> marked(const std::uint8_t* marks, Vertex first, Vertex last) {
  const auto list = [marks](Vertex begin, Vertex end) {
    constexpr Vertex kRun = 256;  // vertices listed without a branch, once one of them is marked
    std::vector<Vertex> all;
    std::array<Vertex, kRun> run;
    while (const void* next = std::memchr(marks + begin, 1, end - begin)) {
      begin = static_cast<Vertex>(static_cast<const std::uint8_t*>(next) - marks);
      std::size_t count = 0;
      for (const Vertex stop = std::min(begin + kRun, end); begin < stop; count += marks[begin++])
        run[count] = begin;
      all.insert(all.end(), run.begin(), run.begin() + count);
    }
    return all;
  };
  return concatenate(map_blocks(first, last, list, 16 * kGrain));
}

}  // namespace

Shard view_shard(const Arrays& arrays) {
  Shard view;
  view.origin = arrays.index_base;
  view.base = arrays.first_row;
  view.first = static_cast<Vertex>(view.origin + view.base);
  view.last = view.first + arrays.rows;
  view.size = static_cast<Vertex>(view.origin + arrays.ranges.total());
  view.ranges = view.input_ranges = arrays.ranges;
  view.source = &arrays;
  view.given = arrays.lists;
  std::visit([&](auto& lists) { lists.offsets -= view.first; }, *view.given);
  return view;
}

// A caller's lists may hold an edge at one end only, so each rank asks for its ghosts.
void link_view(Comm& comm, Shard& view) {
  if (comm.alone()) return;
  if (view.sampled) view.unread = guess_interior(view);
  const auto [unread_first, unread_last] = view.unread;
  constexpr std::uint64_t kProbes = 256;  // enough to tell a tenth from a twentieth
  const auto is_cut = [&](Offset, GlobalId id) { return id - view.first >= view.owned(); };
  if (all_are_ghosts(comm, view.ranges, unread_last > 0 ? 0 : estimate_entries(view, kProbes, is_cut))) {
    view.unread = {};
    view.source->check_ids();
    link_all(comm, view);
    view.boundary = view.links.front().shared;
    return open_links(comm, view);
  }
  auto marks = Buffer<std::uint8_t>::zeroed(std::size_t{view.size} + 1);
  const auto mark = [&](Vertex begin, Vertex end) {
    view.visit([&](auto lists) { mark_cut(view, lists, begin, end, marks.data()); });
  };
  for_blocks(view.first, std::max(view.first, unread_first), mark, view.source->grain());
  for_blocks(std::max(view.first, unread_last), view.last, mark, view.source->grain());

  const auto start = [&](int rank) { return view.local_bound(view.ranges.first(rank)); };
  std::vector<std::vector<Vertex>> named(comm.size());
  for (int r = 0; r < comm.size(); ++r) {
    if (r != comm.rank()) named[r] = marked(marks.data(), start(r), start(r + 1));
  }
  const Inbox<Vertex> asked = route(comm, named);
  for (int r = 0; r < comm.size(); ++r) {
    const std::span<const Vertex> shared = asked.from(r);
    if (shared.empty() && named[r].empty()) continue;
    for (const Vertex v : shared) marks[v] = 1;
    view.links.push_back({r, start(r), start(r + 1), {shared.begin(), shared.end()}, std::move(named[r])});
  }
  view.boundary = marked(marks.data(), view.first, view.last);
  open_links(comm, view);
}

bool has_missed_ghost(const Shard& view, Vertex v) {
  return v >= view.unread.first && v < view.unread.second && names_others(view, v, v + 1);
}

void number_as_bipartite(Shard& view, const Sides& sides) {
  if (!view.input_ids.empty()) return;
  view.input_ids = Buffer<GlobalId>::zeroed(view.size);
  for_blocks(view.first, view.last, [&](Vertex v, Vertex end) {
    for (GlobalId id = v < end ? sides.colored_id(v - view.first) : 0; v < end; ++id) {
      view.input_ids[v] = id;
      v += sides.is_colored(id) ? 1 : 0;
    }
  });
}

void count_degrees(Shard& view) {
  auto degrees = Buffer<Vertex>::zeroed(view.size);
  const auto count_loops = [&](Vertex begin, Vertex end) {
    Offset all = 0;
    view.visit([&](auto lists) {
      for (Vertex v = begin; v < end; ++v) {
        const auto loops = static_cast<Vertex>(std::count(lists[v].begin(), lists[v].end(), v));
        degrees[v] = lists.degree(v) - loops;
        all += loops;
      }
    });
    return all;
  };
  view.loops = 0;
  for (const Offset loops : view.map_owned(count_loops)) view.loops += loops;
  view.degrees = std::move(degrees);
}

}  // namespace motley
