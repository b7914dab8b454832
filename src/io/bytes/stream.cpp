#include "io/bytes/stream.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "base/error.hpp"

namespace motley {
namespace {

class FileStream final : public Stream {
 public:
  explicit FileStream(const InputFile& file) : file_(file) {}

 private:
  std::size_t produce(std::span<char> out) override { return file_.read_at(produced(), out); }
  const InputFile& file_;
};

}  // namespace

InputFile::InputFile(const std::string& path)
    : name_(shown_path(path)),
      descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) throw bad_input("{}: cannot open it: {}", name_, std::strerror(errno));
  struct stat status {};
  fstat(descriptor_, &status);
  if (S_ISDIR(status.st_mode)) {
    close(descriptor_);
    throw bad_input("{}: this is a directory, not a file", name_);
  }
  if (S_ISREG(status.st_mode) && status.st_size > 0 && lseek(descriptor_, 0, SEEK_CUR) == 0) {
    size_ = status.st_size;
  }
}

InputFile::~InputFile() { close(descriptor_); }

std::size_t InputFile::read_at(std::uint64_t offset, std::span<char> out) const {
  std::size_t done = 0;
  while (done < out.size()) {
    const std::span<char> rest = out.subspan(done);
    const ssize_t got = size_
                            ? pread(descriptor_, rest.data(), rest.size(), static_cast<off_t>(offset + done))
                            : read(descriptor_, rest.data(), rest.size());
    if (got == 0) break;
    if (got > 0) done += got;
    if (pollfd input{descriptor_, POLLIN, 0}; got < 0 && errno == EAGAIN) {
      poll(&input, 1, -1);  // whoever opened it chose not to block
    } else if (got < 0 && errno != EINTR)
      throw machine_failure("{}: cannot read it: {}", name_, std::strerror(errno));
  }
  return done;
}

std::size_t Stream::fill(std::span<char> out) {
  std::size_t done = 0;
  while (done < out.size() && !ended_) {
    const std::size_t got = produce(out.subspan(done));
    ended_ = got == 0;
    produced_ += got;
    done += got;
  }
  return done;
}

std::size_t Stream::read(std::span<char> out) {
  const std::size_t ready = ahead_.copy(out.data(), out.size(), taken_);
  taken_ += ready;
  return ready + fill(out.subspan(ready));
}

std::string_view Stream::peek(std::size_t bytes) {
  if (const std::size_t ready = ahead_.size() - taken_; ready < bytes) {
    ahead_.erase(0, std::exchange(taken_, 0));
    ahead_.resize(bytes);
    ahead_.resize(ready + fill(std::span(ahead_).subspan(ready)));
  }
  return std::string_view(ahead_).substr(taken_, bytes);
}

std::unique_ptr<Stream> stream_of(const InputFile& file) { return std::make_unique<FileStream>(file); }

}  // namespace motley
