#include "graph/build/strips.hpp"

#include "base/parallel.hpp"
#include "graph/build/deliver.hpp"

namespace motley {
namespace {

// Ranges of equal work, unless they cut three edges in five. Sorting pairs is then as quick, in less memory.
std::optional<Ranges> ranges_with_small_cut(Comm& comm, GlobalId vertices, const Triangle& triangle) {
  const Grouped<Vertex>& lists = triangle.lists;
  const std::uint64_t stride = sample_stride(lists.targets.size());
  PairList sample;
  Offset at = 0;
  for (const Strip& strip : triangle.strips) {
    for (std::uint64_t row = 0; row < strip.rows(); ++row) {
      for (; at < lists.offsets[strip.first_list + row + 1]; at += stride)
        sample.push_back({strip.first_row() + row, lists.targets[at]});
    }
  }
  Ranges ranges = balanced_ranges(comm, vertices, sample, stride);
  const auto is_cut = [&](WidePair pair) { return ranges.owner(pair.from) != ranges.owner(pair.to); };
  if (5 * comm.sum(std::count_if(sample.begin(), sample.end(), is_cut)) > 3 * comm.sum(sample.size()))
    return {};
  return ranges;
}

// The rows of a strip that one rank is to own.
struct Parcel {
  Strip strip;
  Offset entries;
};

std::vector<std::vector<Parcel>> wrap(const Triangle& triangle, const Ranges& ranges) {
  std::vector<std::vector<Parcel>> parcels(ranges.starts.size() - 1);
  for (Strip rest : triangle.strips) {
    while (rest.first_key <= rest.last_key) {
      const int owner = ranges.owner(rest.first_row());
      const Strip strip{rest.first_key, std::min(rest.last_key, (ranges.last(owner) << 32) - 1),
                        rest.first_list};
      const Offset* const offsets = &triangle.lists.offsets[strip.first_list];
      parcels[owner].push_back({strip, offsets[strip.rows()] - offsets[0]});
      rest = {strip.last_key + 1, rest.last_key, rest.first_list + strip.rows()};
    }
  }
  return parcels;
}

std::optional<Grouped<Vertex>> move_to_owners(Comm& comm, const Triangle& triangle, const Ranges& ranges) {
  const std::vector<std::vector<Parcel>> going = wrap(triangle, ranges);
  const Inbox<Parcel> coming = route(comm, going);
  std::vector<std::size_t> order(coming.items.size());
  std::iota(order.begin(), order.end(), 0);
  const auto strip = [&](std::size_t i) { return coming.items[i].strip; };
  std::sort(order.begin(), order.end(),
            [&](auto a, auto b) { return strip(a).first_key < strip(b).first_key; });
  const auto overlap = [&](std::size_t a, std::size_t b) { return strip(a).last_key >= strip(b).first_key; };
  if (comm.any(std::adjacent_find(order.begin(), order.end(), overlap) != order.end())) return {};

  const GlobalId first = ranges.first(comm.rank());
  std::vector<Offset> places(order.size());
  std::vector<Offset> list_places(order.size());
  Offset entries = 0;
  Offset rows = 0;
  for (const std::size_t i : order) {
    places[i] = std::exchange(entries, entries + coming.items[i].entries);
    list_places[i] = std::exchange(rows, rows + strip(i).rows());
  }
  Grouped<Vertex> lists{Buffer<Offset>(ranges.count(comm.rank()) + 1), Buffer<Vertex>(entries)};
  Buffer<Offset> starts(rows);
  std::vector<Send> sends;
  std::vector<Receive> receives;
  for (int r = 0; r < comm.size(); ++r) {
    for (const Parcel& parcel : going[r]) {
      const Offset* const offsets = &triangle.lists.offsets[parcel.strip.first_list];
      sends.push_back({r, std::as_bytes(std::span(offsets, parcel.strip.rows()))});
      sends.push_back(
          {r, std::as_bytes(std::span(triangle.lists.targets.data() + offsets[0], parcel.entries))});
    }
    for (std::size_t i = coming.starts[r]; i < coming.starts[r + 1]; ++i) {
      receives.push_back({r, std::as_writable_bytes(std::span(&starts[list_places[i]], strip(i).rows()))});
      receives.push_back(
          {r, std::as_writable_bytes(std::span(lists.targets.data() + places[i], coming.items[i].entries))});
    }
  }
  comm.start(sends, receives)->wait();

  std::size_t next = 0;
  for (const std::size_t i : order) {
    const Offset* const from = &starts[list_places[i]];
    const std::size_t begin = strip(i).first_row() - first;
    for (; next < begin + strip(i).rows(); ++next)
      lists.offsets[next] = places[i] + (next < begin ? 0 : from[next - begin] - from[0]);
  }
  std::fill(lists.offsets.begin() + next, lists.offsets.end(), entries);
  return lists;
}

// From each entry that another rank owns to its row.
Buffer<Pair<Vertex>> mirror_foreign(const Grouped<Vertex>& lists, Vertex first) {
  const std::size_t rows = lists.offsets.size() - 1;
  const auto is_foreign = [first, rows](Vertex u) { return u - first >= rows; };
  const Blocks<std::size_t> blocks(0, rows, grain_of(rows, lists.targets.size()));
  const auto start = [&](std::size_t row) { return lists.targets.data() + lists.offsets[row]; };
  std::vector<std::uint64_t> counts(blocks.count());
  for_parts(blocks.count(), [&](std::size_t b) {
    counts[b] = std::count_if(start(blocks.start(b)), start(blocks.start(b + 1)), is_foreign);
  });
  std::vector<std::uint64_t> places = counts;
  Buffer<Pair<Vertex>> pairs(exclusive_scan(places));
  for_parts(blocks.count(), [&](std::size_t b) {
    Pair<Vertex>* out = pairs.data() + places[b];
    const Pair<Vertex>* const end = out + counts[b];
    for (std::size_t row = blocks.start(b); out != end; ++row) {
      for (const Vertex *u = start(row), *stop = start(row + 1); u != stop && out != end; ++u) {
        *out = {*u, static_cast<Vertex>(first + row)};
        out += is_foreign(*u) ? 1 : 0;
      }
    }
  });
  return pairs;
}

}  // namespace

Buffer<Pair<Vertex>> Triangle::pairs() const {
  Buffer<Pair<Vertex>> all(lists.targets.size());
  for (const Strip& strip : strips)
    mirror<Vertex>({&lists.offsets[strip.first_list], lists.targets.data()}, strip.rows(), strip.first_row(),
                   all.data());
  return all;
}

std::optional<Built> build_from_strips(Comm& comm, GlobalId vertices, Triangle& triangle) {
  const bool has_edges = !triangle.strips.empty();
  const bool higher = comm.any(has_edges && triangle.half == Half::higher);
  if (higher && comm.any(has_edges && triangle.half == Half::lower)) return {};
  const std::optional<Ranges> ranges = ranges_with_small_cut(comm, vertices, triangle);
  if (!ranges) return {};
  const auto first = static_cast<Vertex>(ranges->first(comm.rank()));
  check_room(ranges->count(comm.rank()), 2 * static_cast<double>(ranges->count(comm.rank())));
  std::optional<Grouped<Vertex>> lists = move_to_owners(comm, triangle, *ranges);
  if (!lists) return {};
  triangle = {};

  const std::uint64_t edges = comm.sum(lists->targets.size());
  const Buffer<Pair<Vertex>> foreign = deliver(comm, mirror_foreign(*lists, first), *ranges);
  if (!add_transpose(*lists, higher ? Half::higher : Half::lower, first, foreign)) {
    Buffer<Pair<Vertex>> pairs = mirror(*std::exchange(lists, {}), first);
    const std::size_t own = pairs.size();
    pairs.resize(2 * own + foreign.size());
    Pair<Vertex>* end = std::copy(foreign.begin(), foreign.end(), pairs.data() + own);
    for (Pair<Vertex>& pair : std::span(pairs.data(), own)) {
      if (pair.from - first < ranges->count(comm.rank())) *end++ = pair;
      std::swap(pair.from, pair.to);
    }
    pairs.resize(end - pairs.data());
    lists = group_pairs(std::move(pairs), first, ranges->count(comm.rank()));
  }
  return Built{{*ranges, std::move(lists->offsets), std::move(lists->targets)}, edges};
}

}  // namespace motley
