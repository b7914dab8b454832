#include "io/bytes/temporary.hpp"

#include <unistd.h>

#include <mutex>
#include <vector>

namespace motley {
namespace {

std::mutex mutex;
std::vector<const Temporary*> living;

}  // namespace

Temporary::Temporary(std::string path) : path_(std::move(path)) {
  const std::lock_guard lock(mutex);
  living.push_back(this);
}

Temporary::~Temporary() {
  const std::lock_guard lock(mutex);
  unlink(path_.c_str());
  std::erase(living, this);
}

void remove_temporary_files() {
  const std::lock_guard lock(mutex);
  for (const Temporary* file : living) unlink(file->path().c_str());
}

}  // namespace motley
