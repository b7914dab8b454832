// Binary data begin with their length. Packed ones begin with a count of blocks, the size of each and of the
// last, and their packed sizes.
#include "io/mesh/vtu_array.hpp"

#include "io/bytes/layers.hpp"
#include "io/text/base64.hpp"
#include "io/text/limits.hpp"

namespace motley {

void VtuArray::feed(std::string_view piece) {
  if (piece.empty()) return;
  if (form_.encoding == Encoding::ascii) return feed_words(piece);
  if (form_.encoding == Encoding::base64) {
    feed_base64(piece);
  } else {
    pending_ += piece;
  }
  std::string_view bytes = pending_;
  while (advance(bytes)) flush_();
  pending_.erase(0, pending_.size() - bytes.size());
}

// Expat gives a line at a time, so they are gathered first.
void VtuArray::feed_words(std::string_view piece) {
  constexpr std::size_t kGathered = std::size_t{1} << 16;
  pending_ += piece;
  if (pending_.size() < kGathered && !piece.empty()) return;
  const std::size_t whole = piece.empty() ? pending_.size() : pending_.find_last_of(" \t\n") + 1;
  if (whole == 0 && !piece.empty())
    throw error_at(form_.file, form_.line, "the array has no numbers with blanks between them");
  block_.assign(pending_, 0, whole).append(kTextPadding + 1, '\n');
  pending_.erase(0, whole);
  Scanner in({block_.data(), whole + 1}, form_.file, form_.line);
  std::uint64_t count = 0;
  for (; in.find_content(""); ++count) form_.values(in, out_);
  count_values(count);
  form_.line += count_lines({block_.data(), whole});
  flush_();
}

// The header may be padded by itself.
void VtuArray::feed_base64(std::string_view piece) {
  for (const char c : piece) {
    if (const int value = base64_value(c); value >= 0) {
      sextets_ = sextets_ << 6 | value;
      if ((bits_ += 6) >= 8) pending_ += static_cast<char>(sextets_ >> (bits_ -= 8));
    } else if (c == '=') {
      bits_ = 0;
    } else if (!ends_word(c) && c != '\r') {
      throw error_at(form_.file, form_.line, "the array has a {}, which is not base64", shown({&c, 1}));
    }
  }
}

// Whether it could use some of the bytes.
bool VtuArray::advance(std::string_view& bytes) {
  const std::size_t width = form_.header.bytes;
  const auto take = [&](std::size_t count) {
    return std::exchange(bytes, bytes.substr(count)).substr(0, count);
  };
  const auto number = [&] { return form_.header.whole(take(width).data()); };
  const bool packed = form_.packing != Packing::none;
  if (stage_ == Stage::count) {
    if (bytes.size() < (packed ? 3 : 1) * width) return false;
    left_ = number();
    if (packed) block_bytes_ = number(), last_block_bytes_ = number();
    stage_ = packed ? Stage::sizes : Stage::data;
  } else if (stage_ == Stage::sizes) {
    if (bytes.size() / width < left_) return false;
    while (packed_bytes_.size() < left_) packed_bytes_.push_back(number());
    stage_ = Stage::data;
  } else if (stage_ == Stage::complete || (left_ > 0 && bytes.empty())) {
    return false;
  } else if (left_ == 0) {
    stage_ = Stage::complete;
  } else if (packed) {
    const std::uint64_t size = packed_bytes_[packed_bytes_.size() - left_];
    if (bytes.size() < size) return false;
    unpack(take(size), --left_ == 0 && last_block_bytes_ > 0 ? last_block_bytes_ : block_bytes_);
  } else {
    const std::string_view values = take(std::min<std::uint64_t>(left_, bytes.size()));
    left_ -= values.size();
    add_values(values);
  }
  return true;
}

void VtuArray::unpack(std::string_view block, std::uint64_t size) {
  if (size > limits::kUnpackedBytes + limits::kUnpackedRatio * block.size())
    throw error_at(form_.file, form_.line, "a block of {} bytes claims to unpack to {}", block.size(), size);
  block_.resize(size);
  const std::string place = place_in(form_.file, form_.line);
  (form_.packing == Packing::zlib   ? unpack_zlib
   : form_.packing == Packing::lzma ? unpack_xz
                                    : unpack_lz4)(block, block_, place);
  add_values(block_);
}

void VtuArray::add_values(std::string_view bytes) {
  const std::size_t width = form_.scalar.bytes;
  count_values((split_.size() + bytes.size()) / width);
  for (; !split_.empty() && !bytes.empty(); bytes.remove_prefix(1)) {
    if ((split_ += bytes.front()).size() < width) continue;
    form_.values(split_.data(), form_.scalar, out_);
    split_.clear();
  }
  for (; bytes.size() >= width; bytes.remove_prefix(width)) form_.values(bytes.data(), form_.scalar, out_);
  split_ += bytes;
}

void VtuArray::count_values(std::uint64_t count) {
  if ((values_ += count) > form_.most)
    throw error_at(form_.file, form_.line, "the array has more than the {} values that the piece allows",
                   form_.most);
}

std::uint64_t VtuArray::finish() {
  if (form_.encoding == Encoding::ascii) {
    feed_words({});
  } else if (!complete() || !split_.empty()) {
    throw error_at(form_.file, form_.line, "the array's data end early; is the file cut short or damaged?");
  }
  return values_;
}

}  // namespace motley
