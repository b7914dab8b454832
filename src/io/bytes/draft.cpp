#include "io/bytes/draft.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <ctime>
#include <fstream>
#include <random>

namespace motley {
namespace {

constexpr std::string_view kDraftPrefix = ".motley-";

std::uint32_t file_system_of(const std::string& path) {
  struct statfs status {};
  return statfs(path.c_str(), &status) == 0 ? static_cast<std::uint32_t>(status.f_type) : 0;
}

// Lustre and GPFS keep writes from several nodes apart to the byte. NFS sends whole pages, and so a rank
// could overwrite the end of another's part.
bool is_parallel(const std::string& path) {
  constexpr std::uint32_t kLustre = 0x0bd00bd0;
  constexpr std::uint32_t kGpfs = 0x47504653;
  return file_system_of(path) == kLustre || file_system_of(path) == kGpfs;
}

bool is_local(const std::string& path) {
  // ext2 to ext4, XFS, Btrfs, tmpfs, overlayfs, ZFS and F2FS.
  constexpr std::array<std::uint32_t, 7> kLocal{0xef53,     0x58465342, 0x9123683e, 0x01021994,
                                                0x794c7630, 0x2fc12fc1, 0xf2f52010};
  return std::find(kLocal.begin(), kLocal.end(), file_system_of(path)) != kLocal.end();
}

Draft::Address::File identity_of(const std::string& path) {
  Draft::Address::File file;
  std::ifstream("/proc/sys/kernel/random/boot_id").read(file.boot.data(), file.boot.size());
  if (struct stat status{}; stat(path.c_str(), &status) == 0) {
    file.device = status.st_dev;
    file.inode = status.st_ino;
  }
  return file;
}

// A draft is locked while its writer lives. Locks may not reach other nodes, so there it must be old too.
void remove_abandoned_drafts(const std::filesystem::path& folder) {
  constexpr std::time_t kDay = 24 * 3600;
  constexpr int kMostNames =
      20'000;  // some milliseconds; a larger folder is not worth a search at each write
  const bool local = is_local(folder);
  std::error_code error;
  int names = 0;
  for (std::filesystem::directory_iterator entry(folder, error), end;
       !error && entry != end && ++names < kMostNames; entry.increment(error)) {
    const std::string name = entry->path().filename();
    if (!name.starts_with(kDraftPrefix) || !name.ends_with(".tmp") || name.size() != kDraftPrefix.size() + 20)
      continue;
    const int draft = open(entry->path().c_str(), O_WRONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (draft < 0) continue;
    struct stat status {};
    const bool locked = flock(draft, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    if (!locked && fstat(draft, &status) == 0 && status.st_uid == geteuid() &&
        std::time(nullptr) - status.st_mtime >= (local && status.st_size > 0 ? 0 : kDay))
      unlink(entry->path().c_str());
    close(draft);
  }
}

}  // namespace

int Draft::create(const std::filesystem::path& folder, bool for_ranks) {
  remove_abandoned_drafts(folder);
  std::random_device random;
  address_.path =
      name_.emplace(folder / fmt::format("{}{:08x}{:08x}.tmp", kDraftPrefix, random(), random())).path();
  int descriptor = -1;
  if (!(for_ranks && is_parallel(folder)) && access("/proc/self/fd", X_OK) == 0)
    descriptor = open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  unnamed_ = descriptor >= 0;
  if (!unnamed_) descriptor = open(address_.path.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
  if (descriptor < 0) return -1;
  flock(descriptor, LOCK_EX | LOCK_NB);
  if (unnamed_) address_.path = fmt::format("/proc/{}/fd/{}", getpid(), descriptor);
  address_.file = identity_of(address_.path);
  return descriptor;
}

int Draft::join(const Address& address) {
  const bool named = !address.path.starts_with("/proc/");
  if (named) name_.emplace(address.path);  // whichever rank outlives a failure removes it
  const bool safe = (named && is_parallel(address.path)) ||
                    (identity_of(address.path) == address.file && is_local(address.path));
  return safe ? open(address.path.c_str(), O_WRONLY | O_CLOEXEC) : -1;
}

bool Draft::publish(int descriptor, const std::string& target) {
  const std::string name = name_ ? name_->path() : "";
  const std::string own = fmt::format("/proc/self/fd/{}", descriptor);
  if (unnamed_ && linkat(AT_FDCWD, own.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) != 0) return false;
  return std::rename(name.c_str(), target.c_str()) == 0;
}

}  // namespace motley
