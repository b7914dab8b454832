// Vertex names, numbered in order of appearance. The table lives on rank 0.
#pragma once

#include <vector>

#include "io/input/labels.hpp"
#include "io/text/scanner.hpp"

namespace motley {

// Names to look up, each followed by LF.
using NameList = std::string;

// Appends a name as UTF-8. Throws, for the scanner's line, if it is too long or no text.
void add_name(const Scanner& in, std::string_view name, NameList& out);

// Why a name cannot be one, or nothing.
std::string fault_of_name(std::string_view name);

class NameTable {
 public:
  static constexpr GlobalId kUnknown = ~GlobalId{0};

  GlobalId size() const { return size_; }
  std::string_view operator[](GlobalId id) const { return names_[id]; }

  GlobalId add(std::string_view name);
  GlobalId find(std::string_view name) const;

  // Collective. The id of each name in this rank's lists. New names are numbered in rank order if `grow`.
  Buffer<GlobalId> look_up(Comm& comm, std::span<const NameList> lists, bool grow);

  Names take();

 private:
  std::size_t slot_of(std::string_view name, std::uint64_t hash) const;
  void find_all(std::span<const std::string_view> names, GlobalId* ids) const;
  void enlarge();

  Names names_;
  GlobalId size_ = 0;
  Buffer<std::uint64_t> slots_ = Buffer<std::uint64_t>::zeroed(16);  // high bits of the hash, then id + 1
};

}  // namespace motley
