#include "support/checked_comm.hpp"

#include <cstring>

#include "comm/collectives.hpp"

namespace motley::test {

Comm& CheckedComm::at(Place place) {
  known_bytes_ = ranks_.bytes_sent();
  if (alone()) return ranks_;
  using Name = std::array<char, 56>;
  Name mine{};
  const std::string_view file = place.file;
  fmt::format_to_n(mine.data(), mine.size() - 1, "{}:{}", file.substr(file.rfind('/') + 1), place.line);
  const std::vector<Name> all = gather_all(ranks_, mine);
  for (int r = 1; r < size(); ++r) {
    if (all[r] != all[0])
      throw machine_failure("rank 0 is in the collective at {}, and rank {} in that at {}", all[0].data(), r,
                            all[r].data());
  }
  return ranks_;
}

std::unique_ptr<Transfers> CheckedComm::counted(std::unique_ptr<Transfers> transfers) {
  count_sent(ranks_.bytes_sent() - known_bytes_);
  return transfers;
}

void CheckedComm::fail(const Error& error) {
  ranks_.fail(error);
  std::abort();  // the compiler does not know that every override throws
}

}  // namespace motley::test
