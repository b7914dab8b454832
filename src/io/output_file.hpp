// Files that all ranks write together. A regular file gets a temporary name until it is whole, so a
// failed or killed run leaves an older one as it was. Devices, pipes and `-` pass through rank 0.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "comm/comm.hpp"

namespace motley {

// Collective. Throws now what opening the path would throw later, and leaves nothing behind.
void check_writable(Comm& comm, const std::string& path);

// Collective. The file gets each rank's text, in rank order.
void write_file(Comm& comm, const std::string& path, std::string_view mine);

}  // namespace motley
