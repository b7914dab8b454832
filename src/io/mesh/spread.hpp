#pragma once

#include "base/grow.hpp"
#include "graph/build/deliver.hpp"

namespace motley {

// An array of a file, whose runs are held by whichever ranks parsed them.
template <class T>
class Spread {
 public:
  void append(std::span<const T> items) {
    grow(items_, size_ + items.size());
    std::copy(items.begin(), items.end(), items_.data() + size_);
    size_ += items.size();
  }

  // All ranks call this equally often. What they have appended since the last call comes next, in rank order.
  void end_run() { lengths_.push_back(size_ - std::exchange(run_start_, size_)); }

  // On this rank.
  std::size_t size() const { return size_; }
  std::span<const T> held() const { return {items_.data(), size_}; }

  // Collective. Empties it, and cuts the items in their order so that this rank has `wanted`.
  Buffer<T> take(Comm& comm, std::uint64_t wanted) {
    Spread held = std::exchange(*this, {});
    held.items_.resize(held.size_);
    if (comm.alone()) return std::move(held.items_);
    const Ranges onto = ranges_of_counts(comm, wanted);
    std::vector<std::vector<Run>> runs(comm.size());
    std::vector<std::span<const T>> outgoing(comm.size());
    const T* next = held.items_.data();
    for (Run run : held.runs(comm)) {
      while (run.length > 0) {
        const int rank = onto.owner(run.first);
        const std::uint64_t length = std::min(run.length, onto.last(rank) - run.first);
        runs[rank].push_back({run.first - onto.first(rank), length});
        outgoing[rank] = {next - outgoing[rank].size(), next + length};
        next += length;
        run = {run.first + length, run.length - length};
      }
    }
    const Buffer<T> came = route(comm, outgoing).items;
    held = {};
    Buffer<T> mine(wanted);
    next = came.data();
    for (const Run run : route(comm, runs).items)
      std::copy_n(std::exchange(next, next + run.length), run.length, mine.data() + run.first);
    return mine;
  }

  Buffer<T> take_evenly(Comm& comm) {
    return take(comm, Ranges::even(comm.sum(size_), comm.size()).count(comm.rank()));
  }

  // The ranks' items are in rank order.
  void assign(Buffer<T> items) {
    size_ = run_start_ = items.size();
    lengths_ = {size_};
    items_ = std::move(items);
  }

 private:
  struct Run {
    std::uint64_t first;
    std::uint64_t length;
  };

  std::vector<Run> runs(Comm& comm) const {
    using Counts = std::vector<std::uint64_t>;
    Counts totals = lengths_;
    comm.reduce(totals, Reduction::sum);
    Counts mine = lengths_;
    Counts before(mine.size());
    Counts room(mine.size());
    const auto bytes = [](Counts& counts) { return std::as_writable_bytes(std::span(counts)); };
    comm.scan_bytes(bytes(mine), bytes(before), bytes(room), [&](const std::byte* earlier, std::byte* later) {
      for (std::size_t i = 0; i < totals.size(); ++i)
        reinterpret_cast<std::uint64_t*>(later)[i] += reinterpret_cast<const std::uint64_t*>(earlier)[i];
    });
    std::vector<Run> runs;
    for (std::uint64_t i = 0, first = 0; i < totals.size(); first += totals[i++])
      runs.push_back({first + before[i], lengths_[i]});
    return runs;
  }

  Buffer<T> items_;
  std::size_t size_ = 0;
  std::size_t run_start_ = 0;
  std::vector<std::uint64_t> lengths_;
};

}  // namespace motley
