#pragma once

#include <string>

namespace motley {

// Removes a file when this is destroyed, or when the program asks before a signal ends it.
class Temporary {
 public:
  explicit Temporary(std::string path);
  ~Temporary();
  Temporary(const Temporary&) = delete;
  Temporary& operator=(const Temporary&) = delete;

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

// Removes the files of all Temporaries. Any thread may call it, but no signal handler.
void remove_temporary_files();

}  // namespace motley
