#pragma once

#include <string>

namespace motley {

// Removes a file when this is destroyed, or when a signal ends the program first. The signal then takes
// the course that it would have taken. One may exist at a time.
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

// Removes the file of the Temporary that exists, if one does. For a program that takes its signals with
// sigwait, where no handler runs; any thread may call it.
void remove_temporary_file();

}  // namespace motley
