// Bytes in sequence, and the layers that unpack and decode them.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace motley {

// An open file, or standard input for `-`.
class InputFile {
 public:
  explicit InputFile(const std::string& path);
  ~InputFile();
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  // Known only for a regular file, which alone can be read at any offset.
  std::optional<std::uint64_t> size() const { return size_; }

  // Fills `out` unless the file ends first. Of a pipe, the offset is ignored.
  std::size_t read_at(std::uint64_t offset, std::span<char> out) const;

 private:
  std::string name_;
  int descriptor_;
  std::optional<std::uint64_t> size_;
};

class Stream {
 public:
  virtual ~Stream() = default;

  // Fills `out` unless the stream ends first.
  std::size_t read(std::span<char> out);

  // The next bytes, which stay unread; fewer only at the end.
  std::string_view peek(std::size_t bytes);

  // The same for many small looks, which it serves from one large read. skip() passes bytes that were seen
  // so.
  std::string_view look_ahead(std::size_t bytes) {
    constexpr std::size_t kRead = std::size_t{1} << 16;
    if (ahead_.size() - taken_ < bytes && !ended_) peek(bytes + kRead);
    return std::string_view(ahead_).substr(taken_, bytes);
  }
  void skip(std::size_t bytes) { taken_ += bytes; }

  std::uint64_t produced() const { return produced_; }

 private:
  // At least one byte, or none at the end.
  virtual std::size_t produce(std::span<char> out) = 0;
  std::size_t fill(std::span<char> out);

  std::string ahead_;
  std::size_t taken_ = 0;  // of ahead_
  std::uint64_t produced_ = 0;
  bool ended_ = false;
};

// The file must outlive the stream.
std::unique_ptr<Stream> stream_of(const InputFile& file);

// What messages call the path.
inline std::string shown_path(const std::string& path) { return path == "-" ? "standard input" : path; }

}  // namespace motley
