// The library's pipeline on any Comm, and with the program's options too.
#pragma once

#include "pipeline/call.hpp"
#include "support/guarded.hpp"
#include "support/pipeline.hpp"

namespace motley::test {

// Each rank passes its range of the rows, in arrays that end at a page's end. A bicoloring's columns come
// first.
template <class Id = Vertex>
Colored run_call(Comm& comm, const Graph& rows, GlobalId columns, const Ranges& ranges, int threads,
                 const Settings& settings) {
  const ThreadScope scope(threads);
  std::vector<Id> offsets{0};
  std::vector<Id> targets;
  for (GlobalId row = ranges.first(comm.rank()); row < ranges.last(comm.rank()); ++row) {
    targets.insert(targets.end(), rows[row].begin(), rows[row].end());
    offsets.push_back(targets.size());
  }
  const Guarded guarded_offsets(offsets);
  const Guarded guarded_targets(targets);
  const auto own = static_cast<Vertex>(offsets.size() - 1);
  const motley::Arrays arrays{BasicLists<Id, Id>{guarded_offsets.data(), guarded_targets.data()}, ranges,
                              ranges.first(comm.rank()), own, columns};
  Colored colored;
  together(comm, [&] {
    Call call(comm, arrays, settings, Stopwatch(), true);
    std::vector<Color> mine(call.size());
    call.write(mine.data());
    const std::size_t first_part = mine.size() - (settings.problem == Problem::bicolor ? own : 0);
    for (const auto part : {std::span(mine).first(first_part), std::span(mine).subspan(first_part)}) {
      const Buffer<Color> all = gather_all_items<Color>(comm, part);
      colored.colors.insert(colored.colors.end(), all.begin(), all.end());
    }
    colored.report = call.report();
  });
  return colored;
}

// For a square matrix, in even shares.
template <class Id = Vertex>
Colored run_call(Comm& comm, const Graph& rows, int threads, const Settings& settings = {}) {
  return run_call<Id>(comm, rows, rows.size(), Ranges::even(rows.size(), comm.size()), threads, settings);
}

}  // namespace motley::test
