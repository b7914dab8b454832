#include <cstring>

#include "io/bytes/output_file.hpp"
#include "io/formats/motley_file.hpp"

namespace motley::stored {
namespace {

template <class T>
std::string_view bytes_of(std::span<const T> items) {
  return {reinterpret_cast<const char*>(items.data()), items.size_bytes()};
}

class Writer {
 public:
  Writer(Comm& comm, const std::string& path) : comm_(comm), file_(comm, path) {}

  template <class T>
  void add_once(const T& value) {
    file_.append_once(bytes_of<T>({&value, 1}));
  }

  template <class T>
  void add(Section section, std::span<const T> mine) {
    sum_ += checksum(section, comm_.sum_before(mine.size()), mine);
    file_.append(bytes_of(mine));
  }

  // Each rank counts its ends from 0, and the file from the start of all.
  void add_ends(Section section, std::span<const std::uint64_t> mine) {
    const std::uint64_t before = comm_.sum_before(mine.empty() ? 0 : mine.back());
    Buffer<std::uint64_t> ends(mine.size());
    for_each_index(0, mine.size(), [&](std::size_t i) { ends[i] = before + mine[i]; });
    add<std::uint64_t>(section, ends);
  }

  void finish() {
    add_once(comm_.sum(sum_));
    file_.commit();
  }

 private:
  Comm& comm_;
  OutputFile file_;
  std::uint64_t sum_ = 0;
};

}  // namespace

void write(Comm& comm, const std::string& path, const Input& input) {
  const Labels& labels = input.labels;
  Header header{.vertices = input.vertices(),
                .entries = 2 * input.edges,
                .name_bytes = comm.sum(labels.names.text.size())};
  std::memcpy(&header.magic, kMagic.data(), kMagic.size());
  header.label_kind = labels.kind == Labels::Kind::names     ? kNames
                      : labels.kind == Labels::Kind::numbers ? kNumbers
                                                             : kCounted;
  header.base = header.label_kind == kCounted ? labels.base : 0;
  header.check = header.own_checksum();

  Writer out(comm, path);
  out.add_once(header);
  out.add_ends(Section::list_ends, std::span(input.rows.offsets).subspan(1));
  std::visit([&]<class Id>(const Buffer<Id>& targets) { out.add<Id>(Section::neighbors, targets); },
             input.rows.targets);
  if (header.label_kind == kNumbers) out.add<std::uint64_t>(Section::labels, labels.numbers);
  if (header.label_kind == kNames) {
    out.add_ends(Section::labels, labels.names.ends);
    out.add<char>(Section::name_text, labels.names.text);
  }
  out.finish();
}

}  // namespace motley::stored
