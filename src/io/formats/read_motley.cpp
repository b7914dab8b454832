// Loads a .motley file: each rank reads its runs of the arrays straight into place. The checksum finds
// damage, and the lists are checked too, since other programs may write the format.
#include <cstring>

#include "graph/build/deliver.hpp"
#include "io/formats/motley_file.hpp"
#include "io/formats/readers.hpp"
#include "io/text/limits.hpp"

namespace motley {
namespace {

using stored::Section;

static_assert(has_narrow_ids(4'000'000'000) && !has_narrow_ids(4'000'000'001),
              "ids are loaded at their stored width");

class Loader {
 public:
  explicit Loader(Source& source) : comm_(source.comm()), source_(source) {}

  Input load(Side side) {
    read_header();
    Built graph{{}, header_.entries / 2};
    Rows& rows = graph.rows;
    const std::uint64_t share = Ranges::even(header_.vertices, comm_.size()).count(comm_.rank());
    check_room(share, (static_cast<double>(header_.entries) + static_cast<double>(header_.name_bytes) / 4) /
                          comm_.size());
    read_offsets(rows, share);
    if (header_.narrow()) {
      rows.targets = read<std::uint32_t>(Section::neighbors, rows.offsets[rows.count()]);
    } else {
      rows.targets = read<GlobalId>(Section::neighbors, rows.offsets[rows.count()]);
    }
    Labels labels = read_labels(rows.count());

    std::uint64_t stated = 0;
    read_bytes(reinterpret_cast<char*>(&stated), comm_.rank() == 0 ? sizeof stated : 0);
    require(comm_.sum(stated - sum_) == 0, "its checksum is wrong");
    require(source_.at_end(), "more follows its end");
    std::visit([&](const auto& targets) { check_lists(rows, targets.data()); }, rows.targets);
    return assemble(comm_, std::move(graph), side, std::move(labels));
  }

 private:
  void require(bool sound, std::string_view why) const {
    if (!sound) throw bad_input("{}: the .motley file is damaged: {}", source_.name(), why);
  }
  Error cut_short() const {
    return bad_input("{}: the .motley file is truncated; is the copy or download complete?", source_.name());
  }

  void read_header() {
    const std::string_view head = source_.head_bytes();
    require(is_motley(source_), "it does not start with the format's mark");
    if (head.size() < sizeof header_) throw cut_short();
    std::memcpy(&header_, head.data(), sizeof header_);
    if (header_.version != stored::kVersion) {
      throw bad_input(
          "{}: the .motley file has version {}, and this program reads version {}; it is damaged or needs a "
          "newer motley",
          source_.name(), header_.version, stored::kVersion);
    }
    require(header_.check == header_.own_checksum(), "the checksum of its header is wrong");
    require(header_.vertices <= limits::kVertices && (header_.entries | header_.name_bytes) >> 56 == 0 &&
                header_.label_kind <= stored::kNames && header_.base <= 1,
            "its header is out of range");
    const std::uint64_t bytes = sizeof header_ +
                                8 * header_.vertices * (header_.label_kind == stored::kCounted ? 1 : 2) +
                                header_.entries * (header_.narrow() ? 4 : 8) + header_.name_bytes + 8;
    if (source_.head_is_all() ? head.size() < bytes : source_.size().value_or(bytes) < bytes)
      throw cut_short();
    source_.start_at(sizeof header_);
  }

  void read_bytes(char* data, std::size_t bytes) {
    if (!source_.read_runs({data, bytes})) throw cut_short();
  }

  template <class T>
  Buffer<T> read(Section section, std::uint64_t count) {
    Buffer<T> items(count);
    read_bytes(reinterpret_cast<char*>(items.data()), count * sizeof(T));
    sum_ += stored::checksum<T>(section, comm_.sum_before(count), items);
    return items;
  }

  // The last value of the lower ranks, if they have any and the values rise.
  std::optional<std::uint64_t> last_before(const Buffer<std::uint64_t>& values) const {
    using Last = std::optional<std::uint64_t>;
    const std::vector<Last> lasts = gather_all(comm_, values.empty() ? Last() : values[values.size() - 1]);
    return comm_.rank() == 0 ? Last() : *std::max_element(lasts.begin(), lasts.begin() + comm_.rank());
  }

  void check_ends(const Buffer<std::uint64_t>& ends, std::uint64_t total) const {
    const std::uint64_t before = last_before(ends).value_or(0);
    const auto falls = [&](std::size_t i) { return ends[i] < (i == 0 ? before : ends[i - 1]); };
    const bool rising = !comm_.any(sum_over(0, ends.size(), falls) > 0);
    require(rising && comm_.max(ends.empty() ? 0 : ends[ends.size() - 1]) == total,
            "its offsets do not rise to their total");
  }

  // The ends are read in even shares, and then cut anew so that the ranks get equal work.
  void read_offsets(Rows& rows, std::uint64_t share) {
    Buffer<Offset> ends = read<Offset>(Section::list_ends, share);
    check_ends(ends, header_.entries);
    const GlobalId first = comm_.sum_before(share);
    rows.ranges = {std::vector<GlobalId>(comm_.size() + 1)};
    for (int r = 1; r <= comm_.size(); ++r) {
      const std::uint64_t goal = even_cut(header_.entries + 2 * header_.vertices, comm_.size(), r);
      const auto within = [&](const Offset& end) {
        return end + 2 * (first + (&end - ends.data()) + 1) <= goal;
      };
      rows.ranges.starts[r] = std::partition_point(ends.begin(), ends.end(), within) - ends.begin();
    }
    comm_.reduce(rows.ranges.starts, Reduction::sum);
    ends = recut(comm_, std::move(ends), rows.ranges.count(comm_.rank()));
    const Offset before = last_before(ends).value_or(0);
    rows.offsets = Buffer<Offset>(ends.size() + 1);
    rows.offsets[0] = 0;
    for_each_index(0, ends.size(), [&](std::size_t v) { rows.offsets[v + 1] = ends[v] - before; });
  }

  Labels read_labels(std::uint64_t count) {
    if (header_.label_kind == stored::kCounted) return {.base = header_.base};
    Buffer<std::uint64_t> values = read<std::uint64_t>(Section::labels, count);
    const std::optional<std::uint64_t> before = last_before(values);
    if (header_.label_kind == stored::kNumbers) {
      require(count == 0 ||
                  (before < values[0] && values[count - 1] + 1 != 0 &&
                   std::adjacent_find(values.begin(), values.end(), std::greater_equal<>()) == values.end()),
              "its vertex numbers do not rise");
      return {.kind = Labels::Kind::numbers, .numbers = std::move(values)};
    }
    check_ends(values, header_.name_bytes);
    for (std::uint64_t& end : values) end -= before.value_or(0);
    Buffer<char> text = read<char>(Section::name_text, count == 0 ? 0 : values[count - 1]);
    require(std::none_of(text.begin(), text.end(), [](char c) { return c == '\n' || c == '\r'; }),
            "a name has a line end");
    return {.kind = Labels::Kind::names, .names = {std::move(values), std::move(text)}};
  }

  // Each edge adds its hash at one end and takes it away at the other.
  template <class Id>
  void check_lists(const Rows& rows, const Id* targets) const {
    const GlobalId first = rows.ranges.first(comm_.rank());
    const auto check_list = [&](std::size_t row) {
      const GlobalId v = first + row;
      std::uint64_t balance = 0;
      GlobalId least = 0;
      bool sound = true;
      for (Offset i = rows.offsets[row]; i < rows.offsets[row + 1]; ++i) {
        const GlobalId u = targets[i];
        sound &= u >= least && u != v && u < header_.vertices;
        least = u + 1;
        const std::uint64_t hash = mix(std::rotl(std::max(u, v), 32) + std::min(u, v));
        balance += u < v ? hash : -hash;
      }
      require(sound, "a list is out of order or out of range");
      return balance;
    };
    require(comm_.sum(sum_over(0, rows.count(), check_list, kGrain / 16)) == 0,
            "an edge is stored in one direction only");
  }

  Comm& comm_;
  Source& source_;
  stored::Header header_;
  std::uint64_t sum_ = 0;
};

}  // namespace

bool is_motley(const Source& source) { return source.head_bytes().starts_with(stored::kMagic.substr(0, 7)); }

Input read_motley(Source& source, const ReadOptions& options) { return Loader(source).load(options.side); }

}  // namespace motley
