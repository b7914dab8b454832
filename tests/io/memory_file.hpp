#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include "io/read_graph.hpp"

namespace motley::test {

// A regular file with no name to hint at its format. Each rank has its own copy.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view content) {
    if (write(descriptor_, content.data(), content.size()) != std::ssize(content)) {
      throw machine_failure("cannot fill a file in memory");
    }
  }
  ~MemoryFile() { close(descriptor_); }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;

  std::string path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }

  // A path that the reader trusts on rank 0 alone, so that the content is passed on as a stream is.
  std::string stream_path() const { return fmt::format("/dev/fd/{}", descriptor_); }

 private:
  int descriptor_ = memfd_create("graph", 0);
};

inline Input read_path(Comm& comm, const std::string& path, const ReadOptions& options = {}) {
  Progress quiet;
  Input input;
  together(comm, [&] { input = read_graph(comm, path, options, quiet); });
  return input;
}

}  // namespace motley::test
