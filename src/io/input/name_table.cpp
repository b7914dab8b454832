#include "io/input/name_table.hpp"

#include <array>

#include "base/parallel.hpp"
#include "graph/build/deliver.hpp"
#include "io/text/limits.hpp"

namespace motley {
namespace {

constexpr std::uint64_t kIdBits = (std::uint64_t{1} << 41) - 1;

std::uint64_t hash_of(std::string_view name) { return std::hash<std::string_view>()(name); }

}  // namespace

std::string fault_of_name(std::string_view name) {
  if (name.size() > limits::kNameBytes)
    return fmt::format("a name is longer than the limit of {} KiB", limits::kNameBytes >> 10);
  if (std::any_of(name.begin(), name.end(), [](unsigned char c) { return c < ' ' && c != '\t'; }))
    return fmt::format("the name {} has a control character; the file is damaged or not text", shown(name));
  return name.empty() ? "a name is empty" : "";
}

void add_name(const Scanner& in, std::string_view name, NameList& out) {
  if (name.size() - 1 < limits::kNameBytes &&
      std::all_of(name.begin(), name.end(), [](unsigned char c) { return c >= ' ' && c < 0x80; })) {
    out += name;
  } else {
    if (const std::string fault = fault_of_name(name); !fault.empty()) throw in.error("{}", fault);
    out += as_utf8(name);
  }
  out += '\n';
}

GlobalId NameTable::find(std::string_view name) const {
  return (slots_[slot_of(name, hash_of(name))] & kIdBits) - 1;
}

std::size_t NameTable::slot_of(std::string_view name, std::uint64_t hash) const {
  for (std::size_t at = hash;; ++at) {
    at &= slots_.size() - 1;
    const std::uint64_t slot = slots_[at];
    if (slot == 0 || ((slot ^ hash) <= kIdBits && names_[(slot & kIdBits) - 1] == name)) return at;
  }
}

// A search misses the cache for the slot, the name's end and its text. In batches, the misses overlap.
void NameTable::find_all(std::span<const std::string_view> names, GlobalId* ids) const {
  constexpr std::size_t kBatch = 32;  // about as many misses as a core has under way
  std::array<std::uint64_t, kBatch> hashes{};
  const auto slot = [&](std::size_t i) { return &slots_[hashes[i] & (slots_.size() - 1)]; };
  const auto end = [&](std::size_t i) { return &names_.ends[std::max<GlobalId>(*slot(i) & kIdBits, 1) - 1]; };
  for (; !names.empty(); names = names.subspan(std::min(kBatch, names.size()))) {
    const std::size_t count = std::min(kBatch, names.size());
    for (std::size_t i = 0; i < count; ++i) {
      hashes[i] = hash_of(names[i]);
      __builtin_prefetch(slot(i));
    }
    for (std::size_t i = 0; i < count && size_ > 0; ++i) __builtin_prefetch(end(i));
    for (std::size_t i = 0; i < count && size_ > 0; ++i) __builtin_prefetch(names_.text.data() + *end(i));
    for (std::size_t i = 0; i < count; ++i) *ids++ = (slots_[slot_of(names[i], hashes[i])] & kIdBits) - 1;
  }
}

GlobalId NameTable::add(std::string_view name) {
  const std::uint64_t hash = hash_of(name);
  std::uint64_t& slot = slots_[slot_of(name, hash)];
  if (slot != 0) return (slot & kIdBits) - 1;
  const std::uint64_t used = size_ == 0 ? 0 : names_.ends[size_ - 1];
  if (names_.text.size() < used + name.size()) names_.text.resize(2 * (used + name.size()));
  if (names_.ends.size() == size_) names_.ends.resize(2 * size_ + 1);
  std::copy(name.begin(), name.end(), names_.text.begin() + used);
  names_.ends[size_++] = used + name.size();
  slot = (hash & ~kIdBits) | size_;
  if (2 * size_ > slots_.size()) enlarge();
  return size_ - 1;
}

void NameTable::enlarge() {
  slots_ = Buffer<std::uint64_t>::zeroed(2 * slots_.size());
  for (GlobalId id = 0; id < size_; ++id) {
    const std::uint64_t hash = hash_of(names_[id]);
    slots_[slot_of(names_[id], hash)] = (hash & ~kIdBits) | (id + 1);
  }
}

Buffer<GlobalId> NameTable::look_up(Comm& comm, std::span<const NameList> lists, bool grow) {
  std::size_t bytes = 0;
  for (const NameList& list : lists) bytes += list.size();
  Buffer<char> text(bytes);
  char* end = text.data();
  for (const NameList& list : lists) end = std::copy(list.begin(), list.end(), end);
  const std::uint64_t asked = count_lines({text.data(), text.size()});
  if (!comm.alone()) text = gather_items<char>(comm, text).items;

  std::string_view rest(text.data(), text.size());
  Buffer<std::string_view> names(count_lines(rest));
  for (std::string_view& name : names) {
    name = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(name.size() + 1);
  }
  // Most names are known, and all threads find those.
  Buffer<GlobalId> ids(names.size());
  for_blocks(0, names.size(), [&](std::size_t first, std::size_t last) {
    find_all({names.data() + first, last - first}, ids.data() + first);
  });
  for (std::size_t i = 0; grow && i < names.size(); ++i) {
    if (ids[i] == kUnknown) ids[i] = add(names[i]);
  }
  return recut(comm, std::move(ids), asked);
}

Names NameTable::take() {
  names_.text.resize(size_ == 0 ? 0 : names_.ends[size_ - 1]);
  names_.ends.resize(size_);
  return std::move(std::exchange(*this, {}).names_);
}

}  // namespace motley
