// A rank numbers its new vertices sender by sender, which keeps the input's order among them.
// Lists leave in slices whose memory is given back at once, and land in their final place, so a
// rank never holds its old shard and its new one in full.
#include "partition/parts.hpp"

#include "graph/build/build.hpp"
#include "shard/shard.hpp"

namespace motley {
namespace {

constexpr std::uint64_t kMostSlices = 32;  // a rank then holds a few percent of its lists twice
constexpr std::uint64_t kLeastSliceWork = std::uint64_t{1} << 18;  // outweighs a slice's messages

using Counts = std::vector<std::uint64_t>;  // one for each rank

// What the owned vertices of a range hold for each part.
struct Load {
  Counts rows;
  Counts entries;
};

Load load_of(const Shard& shard, Vertex begin, std::span<const Part> parts, int ranks) {
  Load load{Counts(ranks), Counts(ranks)};
  for (Vertex i = 0; i < parts.size(); ++i) {
    ++load.rows[parts[i]];
    load.entries[parts[i]] += shard.degree(begin + i);
  }
  return load;
}

// Items from all ranks, which arrive a slice at a time and end up sender by sender.
template <class T>
class Arrivals {
 public:
  Arrivals(Comm& comm, const Counts& outgoing)
      : totals_(comm.transpose(outgoing)),
        starts_(totals_),
        items_(exclusive_scan(starts_)),
        next_(starts_) {}

  // `packed` holds outgoing[r] items for each rank r in turn. What the last slice brings is known.
  void exchange(Comm& comm, const T* packed, const Counts& outgoing, bool last) {
    const Counts told = last ? Counts() : comm.transpose(outgoing);
    std::vector<Send> sends;
    std::vector<Receive> receives;
    for (int r = 0; r < comm.size(); ++r) {
      const std::uint64_t incoming = last ? starts_[r] + totals_[r] - next_[r] : told[r];
      if (outgoing[r] > 0) sends.push_back({r, std::as_bytes(std::span(packed, outgoing[r]))});
      if (incoming > 0)
        receives.push_back({r, std::as_writable_bytes(std::span(items_.data() + next_[r], incoming))});
      packed += outgoing[r];
      next_[r] += incoming;
    }
    comm.start(sends, receives)->wait();
  }

  const Counts& totals() const { return totals_; }
  const Counts& starts() const { return starts_; }
  const Counts& ends() const { return next_; }
  Buffer<T>& items() { return items_; }

 private:
  Counts totals_;
  Counts starts_;
  Buffer<T> items_;
  Counts next_;
};

struct Header {
  Vertex row;  // in the sender's range
  Vertex degree;
};

// Sorts ids that already ascend within each range, by splitting them at the ranges' starts.
template <class Id>
void sort_by_range(std::span<Id> ids, std::span<const GlobalId> starts, std::vector<Id>& scratch) {
  if (starts.size() <= 2 || std::is_sorted(ids.begin(), ids.end())) return;
  if (scratch.size() < ids.size()) scratch.resize(ids.size());
  const std::size_t middle = starts.size() / 2;
  const GlobalId pivot = starts[middle];
  std::size_t low = 0;
  std::size_t high = 0;
  for (const Id id : ids) {
    ids[low] = scratch[high] = id;
    low += id < pivot ? 1 : 0;
    high += id < pivot ? 0 : 1;
  }
  std::copy_n(scratch.begin(), high, ids.begin() + low);
  sort_by_range(ids.first(low), starts.first(middle + 1), scratch);
  sort_by_range(ids.subspan(low), starts.subspan(middle), scratch);
}

template <class Id>
class Migration {
 public:
  Migration(Comm& comm, Shard shard, const Load& load)
      : comm_(comm), old_(std::move(shard)), headers_(comm, load.rows), targets_(comm, load.entries) {}

  Shard run(Parts parts) {
    number_vertices(parts);
    parts = {};
    const std::uint64_t slices =
        std::clamp<std::uint64_t>(comm_.max(work_of(old_)) / kLeastSliceWork, 1, kMostSlices);
    Vertex begin = old_.first;
    for (std::uint64_t s = 1; s <= slices; ++s) {
      const Offset* offsets = old_.offsets.data();
      const Vertex end = s == slices ? old_.last
                                     : std::lower_bound(offsets + begin, offsets + old_.last,
                                                        even_cut(old_.entries(), slices, s)) -
                                           offsets;
      send_slice(std::exchange(begin, end), end, s == slices);
    }
    const Ranges input_ranges = std::exchange(old_, {}).ranges;
    new_ids_ = {};
    packed_ = {};

    Rows rows{ranges_};
    Buffer<GlobalId> input_ids = read_headers(input_ranges, rows.offsets);
    rows.targets = std::move(targets_.items());
    Shard shard = make_shard(comm_, std::move(rows));
    shard.migrated = true;
    shard.input_ids = with_ghosts(comm_, shard, std::move(input_ids));
    shard.input_ranges = input_ranges;
    return shard;
  }

 private:
  void number_vertices(const Parts& parts) {
    ranges_.starts = gather_all<GlobalId>(comm_, headers_.items().size());
    ranges_.starts.push_back(0);
    exclusive_scan(ranges_.starts);
    // Only the ranks that send here need to hear where their vertices go.
    Counts places = headers_.starts();
    for (int r = 0; r < comm_.size(); ++r) places[r] = headers_.totals()[r] > 0 ? places[r] : 0;
    Counts next = comm_.transpose(places);
    for (int r = 0; r < comm_.size(); ++r) next[r] += ranges_.first(r);
    new_ids_ = Buffer<Id>(old_.size);
    for (Vertex v = old_.first; v < old_.last; ++v) new_ids_[v] = next[parts[v]]++;
    update_ghosts(comm_, old_, new_ids_.data());
    old_.links = {};
    old_.ghost_ids = {};
  }

  void send_slice(Vertex begin, Vertex end, bool is_last) {
    Parts parts(end - begin);
    for_each_index(begin, end, [&](Vertex v) { parts[v - begin] = ranges_.owner(new_ids_[v]); });
    const Load load = load_of(old_, begin, parts, comm_.size());
    Load next = load;
    Buffer<Header> headers(exclusive_scan(next.rows));
    const Offset entries = exclusive_scan(next.entries);
    if (entries > packed_.size()) packed_.resize(entries);
    Buffer<Offset> places(end - begin);
    for (Vertex v = begin; v < end; ++v) {
      const Part part = parts[v - begin];
      headers[next.rows[part]++] = {v - old_.first, old_.degree(v)};
      places[v - begin] = std::exchange(next.entries[part], next.entries[part] + old_.degree(v));
    }
    const auto pack = [&](Vertex from, Vertex to) {
      std::vector<Id> scratch;
      for (Vertex v = from; v < to; ++v) {
        Id* const first = packed_.data() + places[v - begin];
        Id* last = first;
        scan_neighbors(old_, v, new_ids_.data(), [&](Id id) { *last++ = id; });
        sort_by_range(std::span(first, last), ranges_.starts, scratch);
      }
    };
    for_blocks(begin, end, pack, kGrain / 16);
    memory::discard(old_.targets.data(), old_.offsets[end] * sizeof(Vertex));
    memory::discard(old_.offsets.data(), end * sizeof(Offset));
    headers_.exchange(comm_, headers.data(), load.rows, is_last);
    targets_.exchange(comm_, packed_.data(), load.entries, is_last);
  }

  // Fills the offsets and returns the input ids.
  Buffer<GlobalId> read_headers(const Ranges& input_ranges, Buffer<Offset>& offsets) {
    Buffer<Header> headers = std::move(headers_.items());
    Buffer<GlobalId> input_ids(headers.size());
    offsets = Buffer<Offset>(headers.size() + 1);
    offsets[0] = 0;
    for (int r = 0; r < comm_.size(); ++r) {
      for (std::size_t i = headers_.starts()[r]; i < headers_.ends()[r]; ++i) {
        input_ids[i] = input_ranges.first(r) + headers[i].row;
        offsets[i + 1] = offsets[i] + headers[i].degree;
      }
      memory::discard(headers.data(), headers_.ends()[r] * sizeof(Header));
    }
    return input_ids;
  }

  Comm& comm_;
  Shard old_;
  Ranges ranges_;
  Buffer<Id> new_ids_;
  Buffer<Id> packed_;
  Arrivals<Header> headers_;
  Arrivals<Id> targets_;
};

}  // namespace

Shard migrate(Comm& comm, Shard shard, Parts parts, bool wide_ids) {
  const Load load = load_of(shard, shard.first, {parts.data() + shard.first, shard.owned()}, comm.size());
  if (wide_ids || !has_narrow_ids(shard.global_vertices())) {
    return Migration<GlobalId>(comm, std::move(shard), load).run(std::move(parts));
  }
  return Migration<Vertex>(comm, std::move(shard), load).run(std::move(parts));
}

}  // namespace motley
