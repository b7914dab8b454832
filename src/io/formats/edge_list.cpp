// Edge lists. Rows are read as numbers until one holds a name; what was read is then renamed, in order.
#include <algorithm>

#include "base/parallel.hpp"
#include "graph/build/deliver.hpp"
#include "graph/build/renumber.hpp"
#include "io/formats/readers.hpp"
#include "io/table/rows.hpp"

namespace motley {
namespace {

// A name's digits without leading zeros, if it is a whole number of any length.
std::optional<std::string> digits_of(std::string_view name) {
  if (all_digits(name))
    return std::string(name.substr(std::min(name.find_first_not_of('0'), name.size() - 1)));
  const std::optional<std::uint64_t> value = whole_number(name);
  return value ? std::optional(std::to_string(*value)) : std::nullopt;
}

class EdgeListReader {
 public:
  EdgeListReader(Source& source, TableLayout layout)
      : comm_(source.comm()), source_(source), layout_(std::move(layout)) {}

  Input read(const Scanner& head, Side side) {
    Body body(source_, head);
    while (body.next()) {
      if (named_ || !read_numbers(body)) read_names(body);
    }
    const std::uint64_t rows = comm_.sum(pairs_.size());
    if (!layout_.doubtful_row.empty()) refuse_if_header(rows);
    Labels labels = named_ ? Labels{.kind = Labels::Kind::names, .names = order_names()}
                           : Labels{.kind = Labels::Kind::numbers, .numbers = close_gaps(comm_, pairs_)};
    const GlobalId vertices = comm_.sum(labels.numbers.size() + labels.names.size());
    // A copy with each edge once often keeps the header of the file that had both directions.
    if (const auto& declared = layout_.declared;
        declared && rows < declared->edges &&
        !(vertices == declared->vertices && 2 * rows - declared->edges <= 2 * vertices &&
          2 * rows >= declared->edges)) {
      throw body.wrong_count(rows, declared->edges, "edges", declared->line);
    }
    return assemble(source_, Shape::of_graph(vertices, layout_.first_line), std::move(pairs_), side,
                    std::move(labels));
  }

 private:
  // False, with nothing kept, if this round has a name on any rank.
  bool read_numbers(Body& body) {
    std::vector<Spelling> spellings(body.pieces());
    const std::span<PairList> lists = body.parse([&](const Piece& piece, PairList& out) {
      spellings[piece.index] = parse_numbered_rows(layout_, piece.lines, out);
    });
    Spelling mine = Spelling::plain;
    for (const Spelling spelling : spellings) mine = std::max(mine, spelling);
    const auto all = static_cast<Spelling>(comm_.max(static_cast<std::uint64_t>(mine)));
    if (all == Spelling::names) {
      if (floating_)
        throw body.error_at_end(
            "a vertex above this line is a name, though earlier ones are numbers written like 1.0");
      rename_numbers();
      return false;
    }
    floating_ = floating_ || all == Spelling::floating;
    pairs_.append(lists);
    round_ends_.push_back(pairs_.size());
    return true;
  }

  void read_names(Body& body) {
    names_.resize(body.pieces());
    body.parse([&](const Piece& piece, PairList&) {
      NameList list = std::move(names_[piece.index]);
      list.clear();
      parse_named_rows(layout_, piece.lines, list);
      names_[piece.index] = std::move(list);
    });
    add_names(names_);
  }

  void add_names(std::span<const NameList> names) {
    const Buffer<GlobalId> ids = table_.look_up(comm_, names, true);
    named_pairs_.resize(ids.size() / 2);
    for (std::size_t i = 0; i < named_pairs_.size(); ++i) named_pairs_[i] = {ids[2 * i], ids[2 * i + 1]};
    pairs_.append({&named_pairs_, 1});
  }

  void rename_numbers() {
    named_ = true;
    std::exchange(pairs_, {}).visit([&](auto numbers) {
      std::size_t done = 0;
      for (const std::size_t end : round_ends_) {
        NameList names;
        for (; done < end; ++done) {
          append_number(names, numbers[done].from, '\n');
          append_number(names, numbers[done].to, '\n');
        }
        add_names({&names, 1});
      }
    });
  }

  // Numbers with leading zeros, or past 64 bits, keep their spelling as names but go in numeric order.
  Names order_names() {
    std::vector<std::pair<std::string, GlobalId>> numbers;
    for (GlobalId id = 0; id < table_.size(); ++id) {
      std::optional<std::string> digits = digits_of(table_[id]);
      if (!digits) break;
      numbers.emplace_back(std::move(*digits), id);
    }
    if (comm_.any(numbers.size() < table_.size())) return table_.take();
    std::stable_sort(numbers.begin(), numbers.end(), [](const auto& a, const auto& b) {
      return a.first.size() != b.first.size() ? a.first.size() < b.first.size() : a.first < b.first;
    });
    NameTable ordered;
    std::vector<GlobalId> places(numbers.size());
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      if (i == 0 || numbers[i].first != numbers[i - 1].first) ordered.add(table_[numbers[i].second]);
      places[numbers[i].second] = ordered.size() - 1;
    }
    renumber(pairs_, [&](Buffer<GlobalId> ids) {
      Buffer<GlobalId> asked = gather_items<GlobalId>(comm_, ids).items;
      for (GlobalId& id : asked) id = places[id];
      return recut(comm_, std::move(asked), ids.size());
    });
    return ordered.take();
  }

  // A first row of names is suspect if neither comes again, though those of the second row do. One of numbers
  // is if they count the vertices and the other rows.
  void refuse_if_header(std::uint64_t rows) {
    const std::vector<std::string> cells = fields_of(layout_.doubtful_row, layout_.separator);
    const auto count_ends = [&](const auto& test) {
      std::uint64_t count = 0;
      pairs_.visit([&](auto pairs) {
        count = sum_over(0, pairs.size(),
                         [&](std::size_t i) { return int{test(pairs[i].from)} + int{test(pairs[i].to)}; });
      });
      return comm_.sum(count);
    };
    bool suspect = false;
    if (named_) {
      suspect = count_ends([](GlobalId id) { return id < 2; }) == 2 &&
                count_ends([](GlobalId id) { return id == 2 || id == 3; }) > 2;
    } else if (cells.size() >= 2 && whole_number(cells[1]) == rows - 1 && rows > 4) {
      const GlobalId vertices = whole_number(cells[0]).value_or(0);
      suspect = count_ends([&](GlobalId id) { return id > vertices; }) == (rows - 1 > vertices ? 1 : 0) &&
                count_ends([&](GlobalId id) { return id + 1 == vertices; }) > 0;
    }
    if (suspect) {
      throw error_at(source_.name(), layout_.first_line,
                     "cannot tell whether {} is a header or an edge; give --header yes or --header no",
                     shown(layout_.doubtful_row));
    }
  }

  Comm& comm_;
  Source& source_;
  TableLayout layout_;
  PairPile pairs_;
  std::vector<std::size_t> round_ends_;  // in pairs_, while they are numbers
  bool floating_ = false;
  bool named_ = false;
  NameTable table_;
  std::vector<NameList> names_;  // these two serve one round, and keep their memory for the next
  PairList named_pairs_;
};

}  // namespace

Input read_edge_list(Source& source, const ReadOptions& options) {
  const char separator = find_separator(source, options);
  Scanner head = scan_head(source);
  const TableLayout layout = read_layout(source, head, separator, options);
  Input input = EdgeListReader(source, layout).read(head, options.side);
  if (!layout.header.empty()) {
    input.header = fmt::format("{}; the vertices are in columns {} and {}", shown(layout.header),
                               layout.columns[0] + 1, layout.columns[1] + 1);
  }
  return input;
}

}  // namespace motley
