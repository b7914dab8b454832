// GML: keys, each with a number, a string or a list in brackets. `graph` lists `node` and `edge`.
#include <charconv>

#include "io/formats/readers.hpp"
#include "io/input/declared_graph.hpp"
#include "io/input/line_reader.hpp"

namespace motley {
namespace {

// Strings are ASCII, with other characters written as in HTML.
std::string unescaped(std::string_view text) {
  constexpr std::size_t kLongestEntity = 10;
  constexpr std::pair<std::string_view, char32_t> kNamed[] = {
      {"amp", '&'}, {"quot", '"'}, {"lt", '<'}, {"gt", '>'}, {"apos", '\''}};
  std::string out;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t length =
        text[at] == '&' ? text.substr(at + 1, kLongestEntity).find(';') : std::string_view::npos;
    const std::string_view name = length == std::string_view::npos ? "" : text.substr(at + 1, length);
    std::uint32_t code = 0;
    if (const bool hex = name.starts_with("#x"); name.starts_with('#'))
      std::from_chars(name.data() + (hex ? 2 : 1), name.data() + name.size(), code, hex ? 16 : 10);
    for (const auto& [known, character] : kNamed) code = name == known ? character : code;
    if (code == 0 || code > 0x10ffff) {
      out += text[at];
    } else {
      append_character(out, code);
      at += length + 1;
    }
  }
  return out;
}

class GmlParser {
 public:
  GmlParser(const std::string& file, DeclaredGraph& graph) : file_(file), graph_(graph) {}

  void read(LineReader lines) {
    while (const std::optional<Scanner> in = lines.next()) {
      line_ = lines.line();
      take_line(in->rest_of_line());
    }
    if (string_ || !lists_.empty() || !key_.empty())
      throw error("the file ends within a list or string; is it cut short?");
    if (graphs_ == 0) throw error("the file has no graph");
  }

 private:
  Error error(std::string_view why) const { return error_at(file_, line_, "{}", why); }

  void take_line(std::string_view rest) {
    while (string_ || !(rest = trimmed(rest)).empty()) {
      if (string_) {
        const std::size_t end = rest.find('"');
        string_->append(rest.substr(0, end)) += end == std::string_view::npos ? " " : "";
        if (string_->size() > limits::kHeadBytes) throw error("a string is too long; is its quote closed?");
        if (end == std::string_view::npos) return;
        take_value(unescaped(std::exchange(string_, {}).value_or("")));
        rest.remove_prefix(end + 1);
        continue;
      }
      if (rest[0] == '#') return;
      const std::string_view token = rest.substr(0, std::max<std::size_t>(rest.find_first_of(" \t[]\""), 1));
      rest.remove_prefix(token.size());
      if (token == "]") {
        close();
      } else if (key_.empty()) {
        if (token == "[" || token == "\"" || is_digit(token[0]))
          throw error(fmt::format("expected a key, not {}", shown(token)));
        key_ = token;
      } else if (token == "\"") {
        string_.emplace();
      } else if (token == "[") {
        open();
      } else {
        take_value(token);
      }
    }
  }

  bool in_item() const { return lists_.size() == 2 && lists_[0] == "graph"; }

  void open() {
    if (lists_.empty() && key_ == "graph" && graphs_++ > 0)
      throw error("the file holds a second graph; save each in a file of its own");
    if (std::ssize(lists_) == limits::kNesting)
      throw error(fmt::format("lists nest deeper than the limit of {}", limits::kNesting));
    lists_.push_back(std::exchange(key_, {}));
    if (in_item()) first_ = second_ = "";
  }

  void take_value(std::string_view value) {
    const std::string key = std::exchange(key_, {});
    if (!in_item()) return;
    const bool node = lists_[1] == "node";
    if (key == (node ? "id" : "source")) first_ = value;
    if (key == (node ? "label" : "target") || (node && key == "name" && second_.empty())) second_ = value;
  }

  void close() {
    if (lists_.empty() || !key_.empty()) throw error("a ] comes where no list can end");
    if (in_item() && lists_[1] == "node") {
      // No edge can name a node without an id, so it only needs a name for the output.
      if (first_.empty()) first_ = fmt::format("unnamed-{}", ++unnamed_);
      graph_.add_vertex(line_, first_, second_);
    } else if (in_item() && lists_[1] == "edge") {
      if (first_.empty() || second_.empty()) throw error("the edge lacks its source or target");
      graph_.add_edge(line_, first_, second_);
    }
    lists_.pop_back();
  }

  const std::string& file_;
  DeclaredGraph& graph_;
  std::uint64_t line_ = 1;
  std::vector<std::string> lists_;  // the keys of those that are open
  std::string key_;                 // that waits for its value
  std::optional<std::string> string_;
  std::string first_;   // a node's id or an edge's source
  std::string second_;  // its label or target
  int graphs_ = 0;
  std::uint64_t unnamed_ = 0;
};

}  // namespace

bool is_gml(const Source& source) {
  Scanner in = scan_head(source);
  in.find_content("#");
  const std::string text = opening(source.head().substr(in.offset()));
  const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
  if (text.starts_with("graph [") || text.starts_with("graph[")) return true;
  return (text.starts_with("creator ") || text.starts_with("version ")) &&
         (has(" graph [") || has(" graph["));
}

Input read_gml(Source& source, const ReadOptions& options) {
  DeclaredGraph graph(source);
  if (Stream* const stream = source.whole_stream())
    GmlParser(source.name(), graph).read({*stream, source.name()});
  return graph.finish(options.side);
}

}  // namespace motley
