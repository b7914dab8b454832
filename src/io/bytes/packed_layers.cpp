#include <archive.h>
#include <archive_entry.h>
#include <zlib.h>

#include <cerrno>
#include <exception>

#include "base/error.hpp"
#include "io/bytes/layers.hpp"
#include "io/text/words.hpp"

namespace motley {
namespace {

// Small, as the limit on unpacking counts it as used.
constexpr std::size_t kBlockBytes = std::size_t{1} << 13;

Error damaged(const std::string& name, std::string_view cause) {
  return bad_input(
      "{}: the compressed file or archive is truncated or damaged ({}); is the download complete?", name,
      cause);
}

// zlib is called directly because libarchive does not check a gzip file's CRC.
class Gunzip final : public Stream {
 public:
  Gunzip(StreamPointer packed, std::string name) : packed_(std::move(packed)), name_(std::move(name)) {
    constexpr int kGzipOnly = 16;
    if (inflateInit2(&state_, MAX_WBITS + kGzipOnly) != Z_OK) throw std::bad_alloc();
  }
  ~Gunzip() override { inflateEnd(&state_); }

 private:
  std::size_t produce(std::span<char> out) override {
    const auto room = static_cast<uInt>(std::min<std::size_t>(out.size(), 1U << 30));
    state_.next_out = reinterpret_cast<Bytef*>(out.data());
    state_.avail_out = room;
    while (state_.avail_out == room) {
      if (state_.avail_in == 0) {
        state_.next_in = block_.data();
        state_.avail_in =
            static_cast<uInt>(packed_->read({reinterpret_cast<char*>(block_.data()), block_.size()}));
      }
      if (between_members_ && state_.avail_in == 0) break;
      if (between_members_ && *state_.next_in == 0) {  // padding
        ++state_.next_in;
        --state_.avail_in;
        continue;
      }
      const int result = inflate(&state_, Z_NO_FLUSH);
      between_members_ = result == Z_STREAM_END;
      if (result == Z_MEM_ERROR) throw std::bad_alloc();
      if (result != Z_OK && !between_members_)
        throw damaged(name_, state_.msg != nullptr ? state_.msg : "the gzip data ends early");
      if (between_members_) inflateReset(&state_);
    }
    return room - state_.avail_out;
  }

  StreamPointer packed_;
  std::string name_;
  std::vector<Bytef> block_ = std::vector<Bytef>(kBlockBytes);
  z_stream state_{};
  bool between_members_ = false;
};

class Unarchive final : public Stream {
 public:
  using Wanted = std::function<bool(const std::string&)>;

  Unarchive(StreamPointer packed, std::string name, Wanted wanted)
      : packed_(std::move(packed)), name_(std::move(name)), wanted_(std::move(wanted)) {
    archive* const in = archive_.get();
    if (in == nullptr) throw std::bad_alloc();
    if (wanted_) {
      archive_read_support_format_tar(in);
      archive_read_support_format_zip_streamable(in);
    } else {
      archive_read_support_filter_bzip2(in);
      archive_read_support_filter_xz(in);
      archive_read_support_filter_zstd(in);
      archive_read_support_filter_lz4(in);
      archive_read_support_format_raw(in);
      archive_read_support_format_empty(in);
    }
    if (archive_read_open(in, this, nullptr, feed, nullptr) != ARCHIVE_OK) fail();
  }

  bool find_file() {
    for (archive_entry* entry = nullptr;;) {
      const int result = archive_read_next_header(archive_.get(), &entry);
      if (result == ARCHIVE_EOF) return false;
      if (result != ARCHIVE_OK && result != ARCHIVE_WARN) fail();
      const char* path = archive_entry_pathname(entry);
      if (path == nullptr) path = archive_entry_pathname_utf8(entry);
      found_ = !wanted_ || (archive_entry_filetype(entry) == AE_IFREG &&
                            wanted_(path != nullptr && *path != '\0' ? path : "?"));
      if (found_) return true;
    }
  }

 private:
  static la_ssize_t feed(archive*, void* owner, const void** block) {
    Unarchive& self = *static_cast<Unarchive*>(owner);
    try {
      *block = self.block_.data();
      return static_cast<la_ssize_t>(self.packed_->read(self.block_));
    } catch (...) {
      self.failure_ = std::current_exception();
      return -1;
    }
  }

  [[noreturn]] void fail() const {
    if (failure_) std::rethrow_exception(failure_);
    if (archive_errno(archive_.get()) == ENOMEM) throw std::bad_alloc();
    const char* const cause = archive_error_string(archive_.get());
    throw damaged(name_, cause != nullptr ? shown(cause) : "it ends early");
  }

  std::size_t produce(std::span<char> out) override {
    const la_ssize_t got = found_ ? archive_read_data(archive_.get(), out.data(), out.size()) : 0;
    if (got < 0 || failure_) fail();
    if (got > 0 || !wanted_) return got;
    while (find_file()) {
    }
    while (packed_->read(block_) > 0) {  // up to the checksum of the layer below
    }
    return 0;
  }

  StreamPointer packed_;
  std::string name_;
  Wanted wanted_;
  std::vector<char> block_ = std::vector<char>(kBlockBytes);
  std::exception_ptr failure_;
  bool found_ = false;
  std::unique_ptr<archive, int (*)(archive*)> archive_{archive_read_new(), archive_read_free};
};

}  // namespace

StreamPointer gunzip(StreamPointer packed, const std::string& name) {
  return std::make_unique<Gunzip>(std::move(packed), name);
}

StreamPointer decompress(StreamPointer packed, const std::string& name) {
  auto stream = std::make_unique<Unarchive>(std::move(packed), name, nullptr);
  stream->find_file();
  return stream;
}

StreamPointer extract(StreamPointer archive, const std::string& name,
                      std::function<bool(const std::string&)> wanted) {
  auto stream = std::make_unique<Unarchive>(std::move(archive), name, std::move(wanted));
  return stream->find_file() ? std::move(stream) : nullptr;
}

}  // namespace motley
