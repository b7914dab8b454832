#include "io/name_table.hpp"

#include "base/parallel.hpp"
#include "graph/deliver.hpp"

namespace motley {
namespace {

constexpr std::uint64_t kIdBits = (std::uint64_t{1} << 41) - 1;

std::uint64_t hash_of(std::string_view name) { return std::hash<std::string_view>()(name); }

}  // namespace

std::size_t NameTable::slot_of(std::string_view name, std::uint64_t hash) const {
  for (std::size_t at = hash;; ++at) {
    at &= slots_.size() - 1;
    const std::uint64_t slot = slots_[at];
    if (slot == 0 || ((slot ^ hash) <= kIdBits && names_[(slot & kIdBits) - 1] == name)) return at;
  }
}

GlobalId NameTable::find(std::string_view name) const {
  return (slots_[slot_of(name, hash_of(name))] & kIdBits) - 1;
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
  std::string mine;
  for (const NameList& list : lists) mine += list;
  const Buffer<char> all = gather_items<char>(comm, mine).items;
  std::vector<std::string_view> names;
  for (std::string_view rest(all.data(), all.size()); !rest.empty();
       rest.remove_prefix(names.back().size() + 1)) {
    names.push_back(rest.substr(0, rest.find('\n')));
  }
  // Most names are known, and all threads find those.
  Buffer<GlobalId> ids(names.size());
  for_each_index(0, names.size(), [&](std::size_t i) { ids[i] = find(names[i]); });
  for (std::size_t i = 0; grow && i < names.size(); ++i) {
    if (ids[i] == kUnknown) ids[i] = add(names[i]);
  }
  return recut(comm, std::move(ids), std::count(mine.begin(), mine.end(), '\n'));
}

Names NameTable::take() {
  names_.text.resize(size_ == 0 ? 0 : names_.ends[size_ - 1]);
  names_.ends.resize(size_);
  return std::move(std::exchange(*this, {}).names_);
}

}  // namespace motley
