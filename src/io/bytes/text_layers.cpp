#include <iconv.h>

#include "base/error.hpp"
#include "io/bytes/layers.hpp"

namespace motley {
namespace {

class Transcoder final : public Stream {
 public:
  Transcoder(StreamPointer text, const char* encoding, std::string name)
      : text_(std::move(text)),
        encoding_(encoding),
        name_(std::move(name)),
        state_(iconv_open("UTF-8", encoding)) {
    if (reinterpret_cast<std::intptr_t>(state_) == -1)
      throw machine_failure("{}: this system cannot decode {}", name_, encoding);
  }
  ~Transcoder() override { iconv_close(state_); }

 private:
  std::size_t produce(std::span<char> out) override {
    if (taken_ == decoded_.size()) decode_block();
    const std::size_t bytes = decoded_.copy(out.data(), out.size(), taken_);
    taken_ += bytes;
    return bytes;
  }

  // A character that the block's end cuts stays unread until the next block.
  void decode_block() {
    std::string block(text_->peek(std::size_t{1} << 16));
    decoded_.resize(2 * block.size());
    taken_ = 0;
    char* from = block.data();
    char* to = decoded_.data();
    std::size_t unread = block.size();
    std::size_t room = decoded_.size();
    iconv(state_, &from, &unread, &to, &room);
    if (!block.empty() && unread == block.size()) {
      throw bad_input("{}: the {} text is cut short or damaged at byte {}", name_, encoding_, position_);
    }
    decoded_.resize(decoded_.size() - room);
    position_ += text_->read({block.data(), block.size() - unread});
  }

  StreamPointer text_;
  std::string encoding_;
  std::string name_;
  iconv_t state_;
  std::string decoded_;
  std::size_t taken_ = 0;
  std::uint64_t position_ = 0;
};

class FoldedTable final : public Stream {
 public:
  FoldedTable(StreamPointer table, std::string name) : table_(std::move(table)), name_(std::move(name)) {}

 private:
  std::size_t produce(std::span<char> out) override {
    const std::size_t got = table_->read(out);
    folder_.fold(out.first(got));
    if (got == 0 && folder_.in_quotes())
      throw bad_input("{}: the file ends within quotes; is it cut short?", name_);
    return got;
  }

  StreamPointer table_;
  std::string name_;
  CellFolder folder_;
};

}  // namespace

void CellFolder::fold(std::span<char> text) {
  for (char& c : text) {
    const bool line_end = c == '\n' || c == '\r';
    if (state_ == State::quoted) {
      if (c == '"') state_ = State::closed;
      if (line_end) c = ' ';
    } else if (c == '"' && state_ != State::plain) {
      state_ = State::quoted;
    } else if (line_end || c == ',' || c == ';' || c == '\t') {
      state_ = State::cell_start;
    } else if (c != ' ') {
      state_ = State::plain;
    }
  }
}

StreamPointer transcode(StreamPointer text, const char* encoding, const std::string& name) {
  return std::make_unique<Transcoder>(std::move(text), encoding, name);
}

StreamPointer fold_cells(StreamPointer table, const std::string& name) {
  return std::make_unique<FoldedTable>(std::move(table), name);
}

}  // namespace motley
