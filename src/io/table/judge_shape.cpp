#include <algorithm>

#include "io/table/evidence.hpp"
#include "io/table/header.hpp"
#include "io/table/judge.hpp"

namespace motley {
namespace {

// An edge list seldom has more columns of numbers than the first, and hardly ever more than the second.
constexpr std::size_t kUsualWidth = 12;
constexpr std::size_t kGreatestWidth = 64;

constexpr std::string_view kIfEdges = "or --columns 1,2 if each row is one edge";

// The cells within a frame, as a matrix.
class DenseFacts {
 public:
  DenseFacts(const TableSample& sample, DenseFrame frame)
      : rows_(std::span(sample.rows).subspan(frame.header ? 1 : 0)),
        left_(frame.labels ? 1 : 0),
        width_(frame.width) {
    std::size_t zeros = 0;
    std::size_t leading_zeros = 0;
    for (std::size_t r = 0; r < rows_.size(); ++r) {
      for (std::size_t c = 0; c < width_; ++c) {
        const bool entry = is_entry(at(r, c)).value_or(true);
        zeros += entry ? 0 : 1;
        leading_zeros += entry || c > 1 ? 0 : 1;
        bits &= !entry || !is_real(at(r, c)) || whole_number(at(r, c)) == 1U;
        zero_diagonal &= r != c || !entry;
        symmetric &= c >= r || r >= width_ || value_of(at(r, c)) == value_of(at(c, r));
      }
    }
    sparse = 5 * zeros >= 2 * rows_.size() * width_ && 3 * leading_zeros >= 2 * rows_.size();
    const ColumnFacts first(rows_, left_);
    const ColumnFacts second(rows_, left_ + 1);
    defects = defects_of(first, second);
    // Names such as 1.2 would recur in the other column.
    measured = (frame.labels ? first.fractions && second.fractions : first.fractions || second.fractions) &&
               (shared_values(first, second) <= 1 || 2 * defects.all() > rows_.size());
    square = sample.whole ? rows_.size() == width_ : rows_.size() <= width_ && width_ > kUsualWidth;
  }

  std::size_t height() const { return rows_.size(); }

  bool square = false;  // or may be, where the sample is not all
  bool bits = true;
  bool zero_diagonal = true;
  bool symmetric = true;
  bool sparse = false;    // zeros abound, in the first two columns too
  bool measured = false;  // those hold fractions
  Defects defects;        // if those were edges

 private:
  std::string_view at(std::size_t row, std::size_t column) const { return rows_[row][left_ + column]; }

  std::span<const Row> rows_;
  std::size_t left_;
  std::size_t width_;
};

std::vector<std::string> row_labels(std::span<const Row> rows) {
  std::vector<std::string> labels;
  for (const Row& row : rows) labels.emplace_back(row[0]);
  return labels;
}

// Whether the header's cells from `from` on are the labels of the rows below it.
bool repeats_row_labels(std::span<const Row> rows, std::size_t from) {
  // A symmetric matrix repeats its first column too.
  if (from > 0 && is_real(rows[0][0])) return false;
  for (std::size_t r = 1; r < rows.size(); ++r) {
    if (rows[r][0] != rows[0][from + r - 1]) return false;
  }
  return rows.size() > 1;
}

// The frame that text and empty cells show; nothing if the rest are not all values.
std::optional<DenseFrame> plain_frame(const TableSample& sample, char separator, const ReadOptions& options) {
  const std::span<const Row> rows = sample.rows;
  const auto is_text = [](const std::string& cell) { return !is_entry(cell); };
  const auto has_text = [&](const Row& row) {
    return !row.cells.empty() && std::any_of(row.cells.begin() + 1, row.cells.end(), is_text);
  };
  if (options.format != "dense" && std::any_of(rows.begin() + 1, rows.end(), has_text)) return {};
  std::size_t widest = rows.size() == 1 ? rows[0].cells.size() : 0;
  for (const Row& row : rows.subspan(1)) widest = std::max(widest, row.cells.size());
  DenseFrame frame;
  const bool corner = rows[0][0].empty() && rows[0].cells.size() > 1;
  frame.short_header = options.header != false && !corner && rows[0].cells.size() + 1 == widest;
  frame.header = options.header.value_or(has_text(rows[0]) || corner || frame.short_header ||
                                         repeats_row_labels(rows, 1));
  const std::span<const Row> body = rows.subspan(frame.header ? 1 : 0);
  frame.labels = std::any_of(body.begin(), body.end(), [](const Row& row) { return !is_entry(row[0]); }) ||
                 (frame.header && (corner || frame.short_header || repeats_row_labels(rows, 1)));
  const std::size_t cells = std::max(widest, rows[0].cells.size());
  // Only a table with both kinds of labels may leave its last cells empty.
  const auto is_short = [&](const Row& row) { return row.cells.size() < cells; };
  if (body.empty() || cells == 0 ||
      (!(frame.header && frame.labels && separator != kBlanks) && options.format != "dense" &&
       std::any_of(body.begin(), body.end(), is_short)))
    return {};
  frame.gaps = options.format == "dense" && !frame.labels;
  frame.width = cells - (frame.labels ? 1 : 0);
  return frame;
}

// The frames in which a first row or column of numbers would be labels.
std::vector<DenseFrame> counted_frames(const TableSample& sample, DenseFrame plain,
                                       const ReadOptions& options) {
  std::vector<DenseFrame> frames;
  const std::vector<std::string>& top = sample.rows[0].cells;
  const auto fits = [&](const std::vector<std::string>& labels, std::size_t height, std::size_t width) {
    const std::unordered_set<std::string> distinct(labels.begin(), labels.end());
    return sample.whole ? height == width && distinct.size() == labels.size()
                        : width > kUsualWidth && are_serial(labels);
  };
  if (!plain.header && !plain.labels && !options.header && fits(top, sample.rows.size() - 1, plain.width))
    frames.push_back({true, false, false, plain.width});
  const std::span<const Row> body = std::span(sample.rows).subspan(plain.header ? 1 : 0);
  if (!plain.labels && fits(row_labels(body), body.size(), plain.width - 1))
    frames.push_back({plain.header, true, false, plain.width - 1});
  return frames;
}

// What no list of edges would be by chance.
bool is_surely_adjacency(const DenseFacts& facts, std::size_t width) {
  if (!facts.square || width < 2) return false;
  if (width == 2)
    return facts.bits ? facts.defects.loops > 0 && facts.symmetric
                      : facts.zero_diagonal && facts.symmetric && facts.measured;
  const bool broken = facts.defects.all() > 0;
  return facts.bits || width > kUsualWidth ||
         (facts.symmetric && (facts.zero_diagonal || broken || width > 4)) ||
         (facts.zero_diagonal && (broken || width > 3));
}

std::optional<DenseFrame> judge_dense(const TableSample& sample, char separator, const ReadOptions& options,
                                      Warnings& warnings) {
  const Row& top = sample.rows[0];
  const bool forced = options.format == "dense";
  const std::optional<DenseFrame> plain = plain_frame(sample, separator, options);
  if (!plain && forced) throw top.at.error("the file has a header but no values");
  if (!plain ||
      (!forced && plain->header && names_vertex_columns(top) && !repeats_row_labels(sample.rows, 1)))
    return {};
  const DenseFacts facts(sample, *plain);
  const std::size_t width = plain->width;
  for (const DenseFrame frame : counted_frames(sample, *plain, options)) {
    const DenseFacts within(sample, frame);
    if (is_surely_adjacency(within, frame.width) && (frame.width > 3 || within.zero_diagonal)) return frame;
  }
  if (is_surely_adjacency(facts, width)) return plain;
  const bool labelled_alike =
      plain->header && plain->labels && repeats_row_labels(sample.rows, plain->short_header ? 0 : 1);
  if (facts.square && labelled_alike && (!is_real(top[1]) || width > 3 || facts.zero_diagonal)) return plain;

  const bool whole_numbers =
      ColumnFacts(sample.rows, 0).whole() && ColumnFacts(sample.rows, width - 1).whole();
  if (!forced && sample.whole && facts.height() <= 3 && facts.height() >= 2 && width >= 5 && !plain->header &&
      !plain->labels && (whole_numbers || width > kUsualWidth) &&
      (options.side == Side::vertices || !facts.sparse)) {
    throw top.at.error(
        "{} long rows look like a row of sources above a row of targets; save the transpose, or give "
        "--format dense for a matrix, {}",
        facts.height(), kIfEdges);
  }
  const bool indexed_twice = plain->header && plain->labels && !top[1].empty() && is_index_name(top[1]);
  const bool unlike_edges =
      facts.measured || (facts.bits && facts.height() > 2) ||
      (facts.sparse && facts.defects.all() > 0 && 4 * facts.defects.all() >= facts.height());
  const bool holds_values = width >= 3 && !indexed_twice && (unlike_edges || width > kGreatestWidth);
  if (forced || (holds_values && (facts.square || options.side != Side::vertices) && facts.height() > 1)) {
    DenseFrame frame = *plain;
    if (!frame.header && !options.header && width >= 3 && top[0] == "0" && are_serial(top.cells)) {
      frame.header = true;
      warnings.add(top.at, "took the first row for a header; give --header no if it holds values");
    }
    return frame;
  }
  if (holds_values && unlike_edges && (facts.height() > 1 || width > kUsualWidth)) {
    throw top.at.error(
        "this looks like a dense matrix that is not square, so no graph; give --problem columns, rows or "
        "bicolor, or "
        "name the two columns of vertices with --columns A,B");
  }
  if (width > 2 &&
      ((holds_values && width > kGreatestWidth) ||
       (facts.square && (facts.symmetric || facts.zero_diagonal || facts.defects.loops > 0 || width > 6)) ||
       (sample.whole && width > 8 && width > facts.height() && !plain->header))) {
    warnings.add(top.at,
                 "read each row as one edge, but the table could be a matrix; give --format dense, {}",
                 kIfEdges);
  }
  return {};
}

std::optional<ListStyle> judge_colons(const TableSample& sample, bool forced) {
  ListStyle style{true};
  bool plain_heads = true;
  for (const Row& row : sample.rows) {
    const std::string_view line = trimmed(row.line());
    const std::size_t colon = line.find(':');
    if (colon == std::string_view::npos || colon == 0 || colon != line.rfind(':')) return {};
    const std::string_view head = trimmed(line.substr(0, colon));
    if (head.find_first_of("{\t") != std::string_view::npos) return {};
    plain_heads &= head.find_first_of(" ,;|") == std::string_view::npos &&
                   (colon + 1 == line.size() || is_blank(line[colon + 1]));
    if (line.find(',', colon) != std::string_view::npos || head.find(' ') != std::string_view::npos)
      style.separator = ',';
  }
  std::vector<Row> lists;
  for (const Row& row : sample.rows) lists.push_back({row.at, list_fields(row.at, true, style.separator)});
  const ListFacts facts(lists);
  return forced || plain_heads || (facts.known > 0 && (!sample.whole || 2 * facts.known >= facts.entries))
             ? std::optional(style)
             : std::nullopt;
}

// NetworkX opens its lists with the command, the time and the graph's name.
bool has_networkx_stamp(const TableSample& sample) {
  return sample.comments.size() > 1 && sample.comments[1].rest_of_line().starts_with("# GMT ");
}

std::optional<ListStyle> judge_lists(const Source& source, const TableSample& sample, const ListFacts& facts,
                                     char separator) {
  const std::span<const Row> rows = sample.rows;
  const auto has_data = [](const Row& row) { return row.line().find('{') != std::string_view::npos; };
  if (!facts.distinct_heads || std::any_of(rows.begin(), rows.end(), has_data)) return {};
  if (has_networkx_stamp(sample)) return ListStyle{false, separator, true};
  const bool both_ways = facts.simple && facts.known > 0 && facts.mirrored == facts.known && facts.widest > 2;
  const bool lone_vertex =
      std::any_of(rows.begin() + 1, rows.end(), [](const Row& row) { return row.cells.size() == 1; });
  // A last row of one cell without a line end is an edge that was cut.
  const bool ended = source.head_bytes().ends_with('\n') || facts.widest > 2;
  const bool fits =
      sample.whole ? facts.known == facts.entries && facts.entries > 0 &&
                         (both_ways || facts.widths > 2 || (lone_vertex && ended))
                   : (both_ways && facts.known >= 8) || (facts.widths > 2 && facts.simple && facts.known > 0);
  return fits ? std::optional(ListStyle{false, separator, true}) : std::nullopt;
}

// Rows of numbers that are neither edges nor a form that is read here.
void refuse_other_lists(const Source& source, const TableSample& sample, const ListFacts& facts) {
  const std::span<const Row> rows = sample.rows;
  const Row& top = rows[0];
  const auto all_below = [&](std::span<const Row> some, std::uint64_t most) {
    return std::all_of(some.begin(), some.end(), [&](const Row& row) {
      return std::all_of(row.cells.begin(), row.cells.end(),
                         [&](const std::string& cell) { return whole_number(cell).value_or(most) < most; });
    });
  };
  const bool counts_nets = sample.whole && top.cells.size() == 2 && facts.widest > 2 && rows.size() > 2 &&
                           whole_number(top[0]) == rows.size() - 1 &&
                           all_below(rows.subspan(1), whole_number(top[1]).value_or(0) + 1);
  if (counts_nets || extension_of(source.inner_name()) == "hgr")
    throw top.at.error(
        "this looks like an hMETIS hypergraph, which motley does not read; save it as a matrix with a row "
        "for each net, {}",
        kIfEdges);

  const auto is_numeric = [](const Row& row) {
    return !row.cells.empty() && std::all_of(row.cells.begin() + 1, row.cells.end(), is_real);
  };
  const std::span<const Row> body(
      std::find_if(rows.begin(), rows.end(),
                   [&](const Row& row) { return row.cells.size() > 1 && is_numeric(row); }),
      rows.end());
  const bool numeric = !body.empty() && std::all_of(body.begin(), body.end(), is_numeric);
  const ListFacts shape = numeric && body.size() < rows.size() ? ListFacts(body) : facts;
  const bool ragged = shape.widths > 3 || (shape.widths == 3 && (shape.widest > 4 || shape.narrowest == 1));
  const bool names_vertices =
      shape.distinct_heads && shape.simple &&
      (shape.widths > 1 ? 2 * shape.known > shape.entries : 10 * shape.known > 9 * shape.entries) &&
      shape.entries > 2 * rows.size();
  if ((ragged && numeric) || names_vertices) {
    throw top.at.error(
        "the rows have from {} to {} cells, like adjacency lists; give --format adjacency or metis if that "
        "is what they are, {}",
        shape.narrowest, shape.widest, kIfEdges);
  }
}

}  // namespace

std::optional<bool> is_entry(std::string_view cell) {
  if (cell.empty() || cell == "0") return false;
  if (is_real(cell)) return !is_zero(cell);
  if (cell.size() > 5) return {};
  const std::string word = lowercase(cell);
  return word == "true" || word == "false" ? std::optional(word == "true") : std::nullopt;
}

bool are_serial(std::span<const std::string> labels) {
  if (labels.empty()) return false;
  const std::size_t prefix = std::min(labels[0].find_first_of("0123456789"), labels[0].size());
  const std::uint64_t first = whole_number(std::string_view(labels[0]).substr(prefix)).value_or(2);
  for (std::size_t i = 0; i < labels.size() && first < 2; ++i) {
    if (labels[i] != labels[0].substr(0, prefix) + std::to_string(first + i)) return false;
  }
  return first < 2;
}

void drop_title_of_matrix(TableSample& sample, char separator, const ReadOptions& options) {
  const auto is_title = [](const Row& row) {
    return row.cells.empty() || (row.cells.size() == 1 && !is_real(row[0]));
  };
  const auto first = std::ranges::find_if_not(sample.rows, is_title);
  if (first == sample.rows.begin() || sample.rows.end() - first < 3 || options.format == "adjacency") return;
  TableSample below{{first, sample.rows.end()}, sample.comments, sample.whole};
  const std::optional<DenseFrame> frame = plain_frame(below, separator, options);
  if (!frame || !frame->header) return;
  const DenseFacts facts(below, *frame);
  if (facts.square && (frame->labels ? repeats_row_labels(below.rows, frame->short_header ? 0 : 1)
                                     : frame->width > 3 && is_surely_adjacency(facts, frame->width)))
    sample = std::move(below);
}

Reading judge_shape(const Source& source, const TableSample& sample, char separator,
                    const ReadOptions& options, Warnings& warnings) {
  if (!options.columns.empty() || options.format == "edges") return EdgeRows{};
  const bool as_lists = options.format == "adjacency";
  if (options.format == "dense")
    return judge_dense(sample, separator, options, warnings).value_or(DenseFrame{});
  if (options.separator != ':') {
    if (const std::optional<ListStyle> style = judge_colons(sample, as_lists)) return *style;
  }
  if (as_lists) return ListStyle{false, separator};
  const ListFacts facts(sample.rows);
  if (options.header != true) {
    if (const std::optional<ListStyle> style = judge_lists(source, sample, facts, separator)) return *style;
  }
  if (const std::optional<DenseFrame> frame = judge_dense(sample, separator, options, warnings))
    return *frame;
  if (!names_vertex_columns(sample.rows[0])) refuse_other_lists(source, sample, facts);
  return EdgeRows{};
}

}  // namespace motley
