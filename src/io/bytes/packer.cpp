#include "io/bytes/packer.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <memory>

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "io/text/words.hpp"

namespace motley {
namespace {

// The cuts do not depend on the ranks or threads, and so neither do the bytes. This is just under one of
// bzip2's blocks.
constexpr std::size_t kPackedBlock = 880'000;

std::string compress_block(std::string_view bytes, int filter) {
  std::string packed;
  const std::unique_ptr<archive, int (*)(archive*)> owner(archive_write_new(), archive_write_free);
  const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(),
                                                                       archive_entry_free);
  if (!owner || !entry) throw std::bad_alloc();
  archive* const out = owner.get();
  const auto check = [out](bool done) {
    if (done) return;
    const char* const cause = archive_error_string(out);
    throw machine_failure("cannot compress the output: {}", cause != nullptr ? cause : "out of memory");
  };
  const auto keep = [](archive*, void* ready, const void* data, std::size_t size) -> la_ssize_t {
    try {
      static_cast<std::string*>(ready)->append(static_cast<const char*>(data), size);
      return static_cast<la_ssize_t>(size);
    } catch (const std::bad_alloc&) {
      return -1;
    }
  };
  archive_entry_set_filetype(entry.get(), AE_IFREG);
  check(archive_write_add_filter(out, filter) == ARCHIVE_OK &&
        (filter != ARCHIVE_FILTER_GZIP || archive_write_set_options(out, "gzip:!timestamp") == ARCHIVE_OK) &&
        archive_write_set_format_raw(out) == ARCHIVE_OK &&
        archive_write_set_bytes_in_last_block(out, 1) == ARCHIVE_OK &&
        archive_write_open(out, &packed, nullptr, keep, nullptr) == ARCHIVE_OK &&
        archive_write_header(out, entry.get()) == ARCHIVE_OK);
  while (!bytes.empty()) {
    const la_ssize_t taken = archive_write_data(out, bytes.data(), bytes.size());
    check(taken > 0);
    bytes.remove_prefix(taken);
  }
  check(archive_write_close(out) == ARCHIVE_OK);
  return packed;
}

}  // namespace

bool is_packed_extension(std::string_view extension) {
  return is_one_of(extension, {"gz", "bz2", "xz", "zst"});
}

Packer::Packer(std::string_view extension)
    : filter_(extension == "gz"    ? ARCHIVE_FILTER_GZIP
              : extension == "bz2" ? ARCHIVE_FILTER_BZIP2
              : extension == "xz"  ? ARCHIVE_FILTER_XZ
                                   : ARCHIVE_FILTER_ZSTD) {}

std::string Packer::pack(std::string_view bytes) {
  const auto threads = static_cast<std::size_t>(thread_count());
  return compress(waiting_.append(bytes).size() / kPackedBlock / threads * threads);
}

// An empty file still needs a stream.
std::string Packer::finish() {
  return compress(std::max<std::size_t>(divide_up(waiting_.size(), kPackedBlock), begun_ ? 0 : 1));
}

std::string Packer::compress(std::size_t blocks) {
  std::vector<std::string> streams(blocks);
  // Each xz encoder reserves nearly 100 MiB.
  constexpr int kMostForXz = 8;
  const auto run = [&](std::size_t b) {
    streams[b] = compress_block(std::string_view(waiting_).substr(b * kPackedBlock, kPackedBlock), filter_);
  };
  for_tasks(blocks, run,
            filter_ == ARCHIVE_FILTER_XZ ? std::min(kMostForXz, thread_count()) : thread_count());
  waiting_.erase(0, blocks * kPackedBlock);
  begun_ |= blocks > 0;
  std::string all;
  for (const std::string& stream : streams) all += stream;
  return all;
}

}  // namespace motley
