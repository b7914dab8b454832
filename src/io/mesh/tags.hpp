// The numbers that a file gives its nodes and elements, which may have gaps and come in any order. All calls
// are collective, and take the ranks' tags in rank order. `place` and `thing` are for messages.
#pragma once

#include "io/input/labels.hpp"

namespace motley {

// Throws if a tag comes twice.
Labels labels_of_tags(Comm& comm, Buffer<std::uint64_t> tags, const std::string& place,
                      std::string_view thing);

// Replaces each of `named` by the place of that tag. It stops at the first that is none, and returns how many
// it has replaced.
std::size_t look_up_tags(Comm& comm, std::span<const std::uint64_t> tags, std::span<std::uint64_t> named);

}  // namespace motley
