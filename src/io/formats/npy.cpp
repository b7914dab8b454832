#include "io/formats/npy.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/grow.hpp"
#include "io/text/fields.hpp"

namespace motley {
namespace {

// The header is a Python dictionary. This is what lies between two marks after one of its keys.
std::string_view entry_of(std::string_view header, std::string_view key, char open, char close) {
  const std::size_t at = header.find(fmt::format("'{}':", key));
  const std::size_t begin = at == std::string_view::npos ? at : header.find(open, at + key.size() + 2);
  if (begin == std::string_view::npos) return "?";
  return trimmed(header.substr(begin + 1, header.find(close, begin + 1) - begin - 1));
}

std::uint64_t unsigned_of(std::string_view bytes, bool big_endian) {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i)
    value = value << 8 | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  return value;
}

}  // namespace

NpyArray::NpyArray(Stream& stream, std::string name) : stream_(stream), name_(std::move(name)) {
  constexpr std::size_t kLongestHeader = 1 << 16;
  constexpr std::size_t kLongestItem = 256;
  const std::string start(stream.peek(12));
  if (start.size() < 12 || !start.starts_with("\x93NUMPY"))
    throw bad_input("{}: this is no NumPy array", name_);
  const std::size_t before = start[6] == 1 ? 10 : 12;
  const std::size_t length = unsigned_of(std::string_view(start).substr(8, before - 8), false);
  const std::string_view header = stream.peek(before + std::min(length, kLongestHeader));
  const std::string_view type = entry_of(header, "descr", '\'', '\'');
  if (header.size() != before + length || type.size() < 3 || !all_digits(type.substr(2)))
    throw bad_input("{}: the array's header is damaged, or its type is no number or text", name_);
  big_endian_ = type[0] == '>';
  kind_ = type[1];
  item_bytes_ = std::min<std::uint64_t>(whole_number(type.substr(2)).value_or(0), kLongestItem) *
                (kind_ == 'U' ? 4 : 1);
  if (item_bytes_ == 0 || item_bytes_ >= kLongestItem)
    throw bad_input("{}: the type {} is not read", name_, shown(type));
  fortran_order_ = entry_of(header, "fortran_order", ':', ',') == "True";
  for (const std::string& extent : fields_of(entry_of(header, "shape", '(', ')'), ',')) {
    if (!all_digits(extent) || extent.size() > 18) throw bad_input("{}: the array's shape is damaged", name_);
    shape_.push_back(whole_number(extent).value_or(0));
  }
  stream.skip(header.size());
}

void NpyArray::for_each_item(const std::function<void(std::string_view)>& visit) {
  std::uint64_t items = 1;
  for (const std::uint64_t extent : shape_) {
    if (__builtin_mul_overflow(items, extent, &items))
      throw bad_input("{}: the array's shape is damaged", name_);
  }
  for (std::uint64_t i = 0; i < items; ++i) {
    const std::string_view item = stream_.look_ahead(item_bytes_);
    if (item.size() < item_bytes_)
      throw bad_input("{}: the array ends after {} of its {} items", name_, i, items);
    visit(item);
    stream_.skip(item_bytes_);
  }
  if (!stream_.peek(1).empty()) throw bad_input("{}: more follows the array's {} items", name_, items);
}

Buffer<std::uint64_t> NpyArray::integers() {
  if ((kind_ != 'i' && kind_ != 'u') || item_bytes_ > 8)
    throw bad_input("{}: the array does not hold integers", name_);
  const std::uint64_t sign = kind_ == 'i' ? std::uint64_t{1} << (8 * item_bytes_ - 1) : 0;
  Buffer<std::uint64_t> values;
  std::size_t size = 0;
  for_each_item([&](std::string_view item) {
    grow(values, size + 1);
    values[size++] = (unsigned_of(item, big_endian_) ^ sign) - sign;
  });
  values.resize(size);
  return values;
}

std::vector<bool> NpyArray::nonzeros() {
  // A real number is zero whatever its sign, and a complex one is two of them.
  const std::size_t part = std::max<std::size_t>(kind_ == 'c' ? item_bytes_ / 2 : item_bytes_, 1);
  const bool has_sign = kind_ == 'f' || kind_ == 'c';
  if (has_sign && part > 8) throw bad_input("{}: numbers of extended precision are not read", name_);
  std::vector<bool> flags;
  for_each_item([&](std::string_view item) {
    bool nonzero = false;
    for (std::size_t i = 0; i < item.size(); ++i)
      nonzero |= (item[i] & (has_sign && i % part == (big_endian_ ? 0 : part - 1) ? 0x7f : 0xff)) != 0;
    flags.push_back(nonzero);
  });
  return flags;
}

std::string NpyArray::text() {
  if (!shape_.empty()) throw bad_input("{}: the array is not one word", name_);
  std::string word;
  for_each_item([&](std::string_view item) { word = item; });
  std::erase(word, '\0');
  return word;
}

}  // namespace motley
