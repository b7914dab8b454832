#include "api/csr.hpp"

#include "base/parallel.hpp"
#include "graph/build/bipartite.hpp"

namespace motley {

std::string IndexArray::spell(std::size_t i) const {
  if (!is_signed) return std::to_string((*this)[i]);
  return std::to_string(wide ? static_cast<std::int64_t>((*this)[i]) : static_cast<std::int32_t>((*this)[i]));
}

void IndexArray::check_ascending(std::string_view name, std::uint64_t first) const {
  if (size == 0 || data == nullptr)
    throw bad_input("{} is empty; it needs one entry more than it has ranges", name);
  if ((*this)[0] != first) throw bad_input("{}[0] is {}, but index_base is {}", name, spell(0), first);
  visit([&](const auto* values) {
    const auto check = [&](std::size_t begin, std::size_t end) {
      unsigned falls = 0;
      for (std::size_t i = begin; i < end; ++i) falls |= values[i] < values[i - 1] ? 1 : 0;
      if (falls == 0 && values[end - 1] <= largest()) return;
      while (values[begin] >= values[begin - 1] && values[begin] <= largest()) ++begin;
      throw bad_input("{0}[{1}] is {2}, less than {0}[{3}]", name, begin, spell(begin), begin - 1);
    };
    for_blocks(1, size, check, 4 * kGrain);
  });
}

Csr::Csr(IndexArray offsets, IndexArray targets, int index_base)
    : offsets_(offsets), targets_(targets), base_(index_base) {
  if (offsets.size > kMostShardVertices)
    throw bad_input("a process may have up to {} rows, not {}", kMostShardVertices - 1, offsets.size - 1);
  offsets.check_ascending("offsets", base_);
  const std::size_t given = targets.data == nullptr ? 0 : targets.size;
  if (entries() > given)
    throw bad_input("the offsets count {} entries, but there are {} targets", entries(), given);
}

AnyLists Csr::lists() {
  const auto* offsets = static_cast<const Offset*>(offsets_.data);
  if (!offsets_.wide && !targets_.wide) {
    return BasicLists<std::uint32_t, Vertex>{static_cast<const std::uint32_t*>(offsets_.data),
                                             static_cast<const Vertex*>(targets_.data)};
  }
  if (!offsets_.wide) {
    if (widened_.empty()) widened_ = wide_offsets();
    offsets = widened_.data();
  }
  if (targets_.wide)
    return BasicLists<Offset, GlobalId>{offsets, static_cast<const GlobalId*>(targets_.data)};
  return Lists{offsets, static_cast<const Vertex*>(targets_.data)};
}

Buffer<Offset> Csr::wide_offsets() const {
  if (offsets_.wide && base_ == 0)
    return Buffer<Offset>::borrowed(static_cast<const Offset*>(offsets_.data), offsets_.size);
  Buffer<Offset> wide(offsets_.size);
  for_each_index(0, wide.size(), [&](std::size_t i) { wide[i] = offsets_[i] - base_; });
  return wide;
}

template <class Id>
Buffer<Id> Csr::targets_as(bool may_borrow) const {
  if (may_borrow && targets_.wide == (sizeof(Id) == 8))
    return Buffer<Id>::borrowed(static_cast<const Id*>(targets_.data), entries());
  Buffer<Id> copy(entries());
  targets_.visit([&](const auto* targets) {
    for_each_index(0, copy.size(), [&](std::size_t i) { copy[i] = static_cast<Id>(targets[i]); });
  });
  return copy;
}

template <class Id>
Buffer<Pair<Id>> Csr::pairs(GlobalId first_row, GlobalId columns) const {
  Buffer<Pair<Id>> pairs(entries());
  for_each_index(
      0, rows(),
      [&](Vertex row) {
        for (Offset i = offsets_[row] - base_, end = offsets_[row + 1] - base_; i < end; ++i) {
          const GlobalId column = targets_[i] - base_;
          if (column >= columns || targets_[i] > targets_.largest()) {
            throw bad_input("row {} has the target {}, but ids go from {} to {}", first_row + row + base_,
                            targets_.spell(i), base_, static_cast<std::int64_t>(columns + base_) - 1);
          }
          pairs[i] = {static_cast<Id>(first_row + row), static_cast<Id>(column)};
        }
      },
      kGrain / 8);
  return pairs;
}

Built Csr::to_rows(Comm& comm, const Ranges& ranges, const Options& options, std::optional<Sides>& sides) {
  const GlobalId first = ranges.first(comm.rank());
  const GlobalId total = ranges.total();
  if (options.problem == Problem::columns || options.problem == Problem::rows) {
    const GlobalId columns = options.columns > 0 ? options.columns : total;
    const bool color_rows = options.problem == Problem::rows;
    check_room(divide_up(columns, comm.size()), 0);
    sides = color_rows ? Sides(total, columns) : Sides(columns, total);
    PairPile entries = has_narrow_ids(sides->total()) ? PairPile(pairs<std::uint32_t>(first, columns))
                                                      : PairPile(pairs<GlobalId>(first, columns));
    return build_bipartite(comm, *sides, std::move(entries), color_rows, false);
  }

  const bool narrow = has_narrow_ids(total);
  if (!comm.any(!counts_from_zero())) {
    const Inspection found = inspect_lists(comm, lists(), ranges);
    if (found.tidy && found.loops == 0) {
      // Making a shard on several ranks renumbers the targets in place.
      Rows rows{ranges, comm.alone() ? wide_offsets() : Buffer<Offset>(offsets_.size)};
      if (!comm.alone())
        for_each_index(0, offsets_.size, [&](std::size_t i) { rows.offsets[i] = offsets_[i]; });
      if (narrow) {
        rows.targets = targets_as<std::uint32_t>(comm.alone());
      } else {
        rows.targets = targets_as<GlobalId>(false);
      }
      return {std::move(rows), comm.sum(entries()) / 2};
    }
  }
  return narrow ? build_rows(comm, total, pairs<std::uint32_t>(first, total), ranges)
                : build_rows(comm, total, pairs<GlobalId>(first, total), ranges);
}

}  // namespace motley
