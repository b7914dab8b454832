#pragma once

#include "io/bytes/source.hpp"
#include "io/text/limits.hpp"
#include "io/text/scanner.hpp"

namespace motley {

// The lines of a stream, one by one, for formats in which a line's meaning depends on all before it. Raw
// bytes may be read from the stream between them.
class LineReader {
 public:
  LineReader(Stream& stream, const std::string& file) : stream_(stream), file_(file) {}

  // Valid until the next call.
  std::optional<Scanner> next() {
    constexpr std::size_t kUsualLine = 256;
    std::string_view ahead;
    std::size_t length = std::string_view::npos;
    for (std::size_t wanted = kUsualLine; length == std::string_view::npos; wanted *= 4) {
      ahead = stream_.look_ahead(wanted);
      const auto* const end =
          std::find_if(ahead.begin(), ahead.end(), [](char c) { return c == '\n' || c == '\r'; });
      if (ahead.size() < wanted || end + 1 < ahead.end()) length = end - ahead.begin();
      if (static_cast<std::size_t>(end - ahead.begin()) > limits::kLineBytes)
        throw error_at(file_, line_ + 1, "the line is longer than the limit of {} MiB",
                       limits::kLineBytes >> 20);
    }
    if (ahead.empty()) return {};
    text_.assign(ahead.substr(0, length)).append(kTextPadding, '\n');
    stream_.skip(std::min(ahead.size(), length + (ahead.substr(length).starts_with("\r\n") ? 2 : 1)));
    return Scanner({text_.data(), length + 1}, file_, ++line_);
  }

  std::uint64_t line() const { return line_; }

 private:
  Stream& stream_;
  const std::string& file_;
  std::string text_;
  std::uint64_t line_ = 0;
};

}  // namespace motley
