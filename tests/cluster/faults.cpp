// Preloaded into the program, this plays the machine that MOTLEY_FAULT names.
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {

bool plays(const char* fault) {
  const char* const wanted = std::getenv("MOTLEY_FAULT");
  return wanted != nullptr && std::strstr(wanted, fault) != nullptr;
}

template <class Function>
Function* next(Function*, const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

int statfs(const char* path, struct statfs* status) noexcept {
  const int result = next(statfs, "statfs")(path, status);
  if (plays("nfs")) status->f_type = 0x6969;
  if (plays("lustre")) status->f_type = 0x0bd00bd0;
  return result;
}

int open(const char* path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  const int mode = va_arg(rest, int);
  va_end(rest);
  if ((flags & O_TMPFILE) != O_TMPFILE || !plays("named")) return openat(AT_FDCWD, path, flags, mode);
  errno = EOPNOTSUPP;
  return -1;
}

ssize_t pwrite(int descriptor, const void* data, size_t size, off_t offset) {
  if (plays("log")) std::fputs("[pwrite]\n", stderr);
  return next(pwrite, "pwrite")(descriptor, data, size, offset);
}

int fsync(int descriptor) {
  if (plays("log")) std::fputs("[fsync]\n", stderr);
  if (plays("kill")) kill(getpid(), SIGKILL);
  return next(fsync, "fsync")(descriptor);
}

int rename(const char* from, const char* to) noexcept {
  if (plays("log")) std::fputs("[rename]\n", stderr);
  return next(rename, "rename")(from, to);
}

// As when it runs out of memory. METIS_PartGraphKway calls it, and leaves through SIGTERM.
int METIS_PartGraphRecursive() { return -3; }
}
#pragma GCC visibility pop
