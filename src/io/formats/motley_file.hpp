// The layout of a .motley file. Users keep these files, so version 1 must stay readable for good;
// docs/formats.md specifies it.
#pragma once

#include <array>
#include <bit>

#include "base/hash.hpp"
#include "base/parallel.hpp"
#include "io/input/input.hpp"

namespace motley::stored {

static_assert(std::endian::native == std::endian::little, "the arrays are stored as they are in memory");

inline constexpr std::string_view kMagic = "\x89MOTLEY\n";
inline constexpr std::uint64_t kVersion = 1;

enum class Section : std::uint64_t { header, list_ends, neighbors, labels, name_text };
enum LabelKind : std::uint64_t { kCounted = 0, kNumbers = 1, kNames = 2 };

// One rank's share of the checksum, for items that start at `first` within their section. A sum can be taken
// in any order, by any ranks and threads.
template <class T>
std::uint64_t checksum(Section section, std::uint64_t first, std::span<const T> items) {
  const std::uint64_t start = (static_cast<std::uint64_t>(section) << 60) + first;
  return sum_over(0, items.size(), [=](std::size_t i) {
    return mix((start + i) * 0xd1342543de82ef95 + static_cast<std::make_unsigned_t<T>>(items[i]));
  });
}

struct Header {
  std::uint64_t magic = 0;
  std::uint64_t version = kVersion;
  std::uint64_t vertices = 0;
  std::uint64_t entries = 0;
  std::uint64_t label_kind = kCounted;
  std::uint64_t base = 0;
  std::uint64_t name_bytes = 0;
  std::uint64_t check = 0;

  std::uint64_t own_checksum() const {
    const std::array words{magic, version, vertices, entries, label_kind, base, name_bytes};
    return checksum<std::uint64_t>(Section::header, 0, words);
  }
  bool narrow() const { return vertices <= 4'000'000'000; }
};

// Collective.
void write(Comm& comm, const std::string& path, const Input& input);

}  // namespace motley::stored
