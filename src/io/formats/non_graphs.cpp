#include "io/formats/readers.hpp"

#include <algorithm>

#include "io/input/body.hpp"
#include "io/text/limits.hpp"

namespace motley {
namespace {

// The first text, in lower case and with each run of white space as one blank.
std::string opening(std::string_view head) {
  std::string text;
  for (std::size_t i = 0; i < head.size() && text.size() < 400; ++i) {
    const bool space = is_blank(head[i]) || head[i] == '\n' || head[i] == '\r';
    if (!space || (!text.empty() && text.back() != ' ')) text += space ? ' ' : head[i];
  }
  return lowercase(trimmed(text));
}

bool starts_with_any(std::string_view text, std::initializer_list<std::string_view> starts) {
  return std::any_of(starts.begin(), starts.end(),
                     [&](std::string_view start) { return text.starts_with(start); });
}

std::string_view other_format(const Source& source) {
  Scanner in = scan_head(source);
  in.find_content("#%/");
  const std::string text = opening(source.head().substr(in.offset()));
  const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
  if (starts_with_any(text, {"<?xml", "<graphml", "<gexf"})) return "XML (GraphML or GEXF, perhaps)";
  if (starts_with_any(text, {"{\"", "{ \"", "[{", "[ {", "[[", "[ ["})) return "JSON";
  if (starts_with_any(text, {"graph [", "graph["}) || (text.starts_with("creator ") && has(" graph [")))
    return "GML";
  if (starts_with_any(text, {"graph", "digraph", "strict "}) && has("{") &&
      (has("--") || has("->") || has("label=")))
    return "Graphviz DOT";
  if (starts_with_any(text, {"*vertices", "*network"})) return "Pajek";
  if (starts_with_any(text, {"adjacencygraph", "weightedadjacencygraph"})) return "Ligra's adjacency format";
  if (starts_with_any(text, {">>graph6<<", ">>sparse6<<"})) return "graph6";
  if (starts_with_any(text, {"dl n=", "dl n ="})) return "UCINET DL";
  if (text.starts_with("nodedef>")) return "GDF";
  if (text.starts_with("matlab ") && has("mat-file")) return "a MATLAB file";
  return source.head_bytes().starts_with("%PDF-") ? "a PDF document" : "";
}

}  // namespace

void refuse_non_graphs(const Source& source) {
  const std::string text = opening(source.head_bytes());
  const auto refuse = [&](std::string_view why) { return error_at(source.name(), 1, "{}", why); };
  if (text.empty() && source.head_is_all()) throw refuse("the file is empty");
  if (starts_with_any(
          text, {"<!doctype", "<html", "<head", "<body", "<!--", "<meta ", "<title", "<script", "<h1"}) ||
      (text.starts_with('<') && text.find("<html") != std::string::npos)) {
    throw refuse(
        "this is an HTML page, not a graph; the download probably failed, or saved the page about the file");
  }
  if (text.starts_with("version https://git-lfs") || text.starts_with("version https://hawser")) {
    throw refuse("this is a Git LFS pointer, not the graph; fetch the file with `git lfs pull`");
  }
  if (starts_with_any(text, {"404: not found", "404 not found", "404 page not found", "403 forbidden",
                             "403: forbidden", "400: invalid request", "429: too many"}) ||
      is_one_of(text, {"not found", "access denied", "bad gateway", "entry not found"}) ||
      (text.starts_with("<?xml") && text.find("<error>") != std::string::npos)) {
    throw refuse("this is a server's error message, not a graph; the download failed");
  }
}

void refuse_other_formats(const Source& source) {
  if (const std::string_view format = other_format(source); !format.empty()) {
    throw error_at(
        source.name(), 1,
        "this is {}, which motley does not read; export the graph as an edge list or Matrix Market file",
        format);
  }
  const std::string_view bytes = source.head_bytes();
  if (const std::size_t zero = bytes.find('\0'); zero != std::string_view::npos) {
    throw error_at(source.name(), count_lines(bytes.substr(0, zero)) + 1,
                   "a zero byte: the file is damaged, or binary in a format that motley does not read");
  }
  if (!source.head_is_all() && !scan_head(source).find_content("#%")) {
    throw error_at(source.name(), count_lines(source.head()) + 1,
                   "the line is too long: a header and the first row must end within the limit of {} MiB",
                   limits::kHeadBytes >> 20);
  }
}

}  // namespace motley
