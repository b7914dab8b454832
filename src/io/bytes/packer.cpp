#include "io/bytes/packer.hpp"

#include <archive.h>
#include <archive_entry.h>

#include "base/error.hpp"
#include "io/text/words.hpp"

namespace motley {

bool is_packed_extension(std::string_view extension) {
  return is_one_of(extension, {"gz", "bz2", "xz", "zst"});
}

Packer::Packer(std::string_view extension) : archive_(archive_write_new(), archive_write_free) {
  if (!archive_) throw std::bad_alloc();
  const int filter = extension == "gz"    ? ARCHIVE_FILTER_GZIP
                     : extension == "bz2" ? ARCHIVE_FILTER_BZIP2
                     : extension == "xz"  ? ARCHIVE_FILTER_XZ
                                          : ARCHIVE_FILTER_ZSTD;
  const auto keep = [](archive*, void* ready, const void* data, std::size_t size) -> la_ssize_t {
    try {
      static_cast<std::string*>(ready)->append(static_cast<const char*>(data), size);
      return static_cast<la_ssize_t>(size);
    } catch (const std::bad_alloc&) {
      return -1;
    }
  };
  archive* const out = archive_.get();
  check(archive_write_add_filter(out, filter) == ARCHIVE_OK &&
        (filter != ARCHIVE_FILTER_GZIP || archive_write_set_options(out, "gzip:!timestamp") == ARCHIVE_OK) &&
        archive_write_set_format_raw(out) == ARCHIVE_OK &&
        archive_write_set_bytes_in_last_block(out, 1) == ARCHIVE_OK &&
        archive_write_open(out, &ready_, nullptr, keep, nullptr) == ARCHIVE_OK);
  const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(),
                                                                       archive_entry_free);
  if (!entry) throw std::bad_alloc();
  archive_entry_set_filetype(entry.get(), AE_IFREG);
  check(archive_write_header(out, entry.get()) == ARCHIVE_OK);
}

// A compressor's output may depend on how its input is cut, and that should not depend on the ranks.
std::string Packer::pack(std::string_view bytes) {
  constexpr std::size_t kBlock = std::size_t{1} << 18;
  while (!bytes.empty()) {
    const std::string_view part = bytes.substr(0, kBlock - block_.size());
    bytes.remove_prefix(part.size());
    if (block_.append(part).size() == kBlock) compress_block();
  }
  return std::exchange(ready_, {});
}

void Packer::compress_block() {
  for (std::string_view rest = block_; !rest.empty();) {
    const la_ssize_t taken = archive_write_data(archive_.get(), rest.data(), rest.size());
    check(taken > 0);
    rest.remove_prefix(taken);
  }
  block_.clear();
}

std::string Packer::finish() {
  compress_block();
  check(archive_write_close(archive_.get()) == ARCHIVE_OK);
  return std::exchange(ready_, {});
}

void Packer::check(bool done) const {
  if (done) return;
  const char* const cause = archive_error_string(archive_.get());
  throw machine_failure("cannot compress the output: {}", cause != nullptr ? cause : "out of memory");
}

}  // namespace motley
