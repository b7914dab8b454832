// A file that is being written, and will take another's place. Where the file system allows, it has no name
// until then, and so does not outlive even SIGKILL. Calls that fail leave the cause in errno.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>

#include "io/bytes/temporary.hpp"

namespace motley {

class Draft {
 public:
  // How another rank finds it.
  struct Address {
    struct File {
      std::array<char, 40> boot{};  // tells one running kernel from another
      std::uint64_t device = 0;
      std::uint64_t inode = 0;

      bool operator==(const File&) const = default;
    };
    File file;
    std::string path;
  };

  // Each returns a descriptor, which the caller closes, or -1. Another rank joins only where its writes
  // cannot spoil those of others: under the same kernel, or on a file system that is made for it.
  int create(const std::filesystem::path& folder, bool for_ranks);
  int join(const Address& address);

  const Address& address() const { return address_; }

  bool publish(int descriptor, const std::string& target);

 private:
  Address address_;
  std::optional<Temporary> name_;
  bool unnamed_ = false;
};

}  // namespace motley
