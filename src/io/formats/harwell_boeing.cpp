// Harwell-Boeing and Rutherford-Boeing: four or five header lines, then the column pointers, the row indices
// and the values, each as Fortran cards of fixed-width fields.
#include <algorithm>
#include <charconv>

#include "base/parallel.hpp"
#include "graph/build/deliver.hpp"
#include "io/formats/readers.hpp"

namespace motley {
namespace {

struct CardSection {
  std::uint64_t items = 0;
  std::uint64_t per_card = 1;
  std::uint64_t width = 0;

  std::uint64_t cards() const { return divide_up(items, per_card); }
};

struct CardHeader {
  Shape shape;
  CardSection pointers;
  CardSection indices;
  std::uint64_t value_cards = 0;
  std::uint64_t first_line = 0;  // of the pointers
};

bool is_type(std::string_view type) {
  return type.size() == 3 && std::string_view("rcpiq").find(type[0]) != std::string_view::npos &&
         std::string_view("suhzr").find(type[1]) != std::string_view::npos &&
         (type[2] == 'a' || type[2] == 'e');
}

// Takes the next format, such as (16I5) or (10(1X,I7)), off the line.
CardSection take_format(const Scanner& in, std::string& line, std::uint64_t items) {
  const std::size_t letter = line.find('i');
  const std::size_t close = line.find(')', letter == std::string::npos ? 0 : letter);
  CardSection section{items};
  if (letter < close && close != std::string::npos) {
    std::size_t start = letter;
    while (start > 0 && is_digit(line[start - 1])) --start;
    std::from_chars(&line[start], &line[letter], section.per_card);
    std::from_chars(&line[letter + 1], &line[close], section.width);
    const std::size_t outer = line.find('(');
    if (const std::size_t inner = line.find('(', outer + 1); inner < letter && start == letter) {
      std::uint32_t blanks = line[letter - 1] == ',' ? 1 : 0;
      std::from_chars(&line[outer + 1], &line[inner], section.per_card);
      std::from_chars(&line[inner + 1], &line[letter], blanks);
      section.width += blanks;
    }
  }
  if (section.per_card == 0 || section.per_card > 1U << 20 || section.width == 0 || section.width > 80) {
    throw in.error("expected two Fortran integer formats such as (16I5), but the line is {}",
                   shown(in.rest_of_line()));
  }
  line.erase(0, close + 1);
  return section;
}

CardHeader read_card_header(Scanner& in) {
  const auto next_line = [&] {
    if (in.more()) in.next_line();
    if (!in.more()) throw in.error("the file ends within its header; is the download complete?");
  };
  CardHeader header;
  next_line();
  for (int i = 0; i < 3; ++i) in.number("count of lines");
  header.value_cards = in.at_line_end() ? 0 : in.number("count of lines");
  const bool right_hand_sides = !in.at_line_end() && in.number("count of lines") > 0;

  next_line();
  const std::string type = lowercase(in.word());
  if (!is_type(type)) throw in.error("unknown matrix type {}", shown(type));
  if (type[2] == 'e')
    throw in.error("the matrix is elemental (type {}); only assembled matrices are read", shown(type));
  if (type[0] == 'p' || type[0] == 'q') header.value_cards = 0;
  header.shape = {in.number("row count"), in.number("column count"), type[1] != 'u' && type[1] != 'r',
                  in.line()};
  const std::uint64_t entries = in.number("entry count");
  if (entries >> 60 != 0 || header.value_cards >> 60 != 0)
    throw in.error("no file can hold that many entries");

  next_line();
  std::string formats = lowercase(in.rest_of_line());
  std::erase_if(formats, is_blank);
  header.pointers = take_format(in, formats, header.shape.columns + 1);
  header.indices = take_format(in, formats, entries);
  if (right_hand_sides) next_line();
  in.next_line();
  header.first_line = in.line();
  return header;
}

// Calls take(position in the section, value from 0) for each field. Fields may touch, and some writers
// ignore their own widths, so blanks decide wherever they give the right count.
template <class Take>
void read_card(Scanner& in, const CardSection& section, std::uint64_t card, const IndexRange& range,
               const Take& take) {
  const std::uint64_t first = card * section.per_card;
  const std::uint64_t count = std::min(section.per_card, section.items - first);
  std::uint64_t words = 0;
  for (Scanner ahead = in; !ahead.word().empty();) ++words;
  const std::string_view line = in.rest_of_line();
  for (std::uint64_t i = 0; i < count; ++i) {
    if (words == count) {
      take(first + i, in.index(range));
    } else {
      const bool whole = (i + 1) * section.width <= line.size();
      take(first + i, in.index(whole ? trimmed(line.substr(i * section.width, section.width)) : "", range));
    }
  }
}

// Each rank gets a run of the entries, as (position, row), and the pointers into it, as (position, column).
template <class Id>
PairPile join(const Source& source, const CardHeader& header, Buffer<Pair<Id>> entries,
              Buffer<WidePair> pointers) {
  Comm& comm = source.comm();
  const Ranges positions = Ranges::even(header.indices.items + 1, comm.size());
  entries = deliver(comm, std::move(entries), positions);
  pointers = deliver(comm, std::move(pointers), positions);
  std::sort(pointers.begin(), pointers.end(),
            [](auto& a, auto& b) { return std::tie(a.from, a.to) < std::tie(b.from, b.to); });

  const GlobalId before = comm.sum_before(pointers.size());
  for (std::size_t i = 0; i < pointers.size(); ++i) {
    const auto [position, column] = pointers[i];
    if (column != before + i || (column == 0 && position != 0) ||
        (column == header.shape.columns && position != header.indices.items)) {
      throw error_at(source.name(), header.first_line + column / header.pointers.per_card,
                     "the column pointers must rise from 1 to {}, but pointer {} is {}",
                     header.indices.items + 1, column + 1, position + 1);
    }
  }
  for_blocks(0, entries.size(), [&](std::size_t begin, std::size_t end) {
    const WidePair* next = nullptr;  // the first pointer past the entry
    for (Pair<Id>& entry : std::span(entries.data() + begin, end - begin)) {
      if (next == nullptr || (next != pointers.end() && next->from <= entry.from) ||
          (next != pointers.begin() && next[-1].from > entry.from)) {
        next = std::partition_point(pointers.begin(), pointers.end(),
                                    [&](auto& p) { return p.from <= entry.from; });
      }
      entry = {entry.to, static_cast<Id>(before + (next - pointers.begin()) - 1)};
    }
  });
  return PairPile(std::move(entries));
}

}  // namespace

bool is_harwell_boeing(const Source& source) {
  Scanner in = scan_head(source);
  std::array<std::vector<std::string_view>, 4> lines;
  for (auto& words : lines) words = in.more() ? words_of(in.take_line().substr(0, 200)) : words_of("");
  const auto numbers = [](const auto& words, int from) {
    return words.size() >= 4 && std::all_of(words.begin() + from, words.end(), all_digits);
  };
  if (lines[1].size() < 3 || !std::all_of(lines[1].begin(), lines[1].end(), all_digits) ||
      !numbers(lines[2], 1))
    return false;
  return lines[3].empty() ? is_type(lowercase(lines[2][0])) : lines[3][0].starts_with('(');
}

Input read_harwell_boeing(Source& source, const ReadOptions& options) {
  Scanner head = scan_head(source);
  const CardHeader header = read_card_header(head);
  check_shape(source, header.shape, options.side);
  const std::uint64_t pointer_cards = header.pointers.cards();
  const std::uint64_t pattern_cards = pointer_cards + header.indices.cards();

  PairPile pointers;
  PairPile entries;
  Body body(source, head);
  while (body.next()) {
    std::vector<PairList> starts(body.pieces());
    entries.append(body.parse([&](const Piece& piece, PairList& out) {
      std::uint64_t card = piece.first_record;
      for (Scanner in = piece.lines; in.more() && card < pattern_cards; in.next_line(), ++card) {
        if (card < pointer_cards) {
          read_card(in, header.pointers, card, {"column pointer", header.indices.items + 1},
                    [&](GlobalId column, GlobalId position) {
                      starts[piece.index].push_back({position, column});
                    });
        } else {
          read_card(in, header.indices, card - pointer_cards, {"row index", header.shape.rows},
                    [&](GlobalId position, GlobalId row) {
                      out.push_back({position, row});
                    });
        }
      }
    }));
    pointers.append(starts);
  }
  if (const std::uint64_t cards = pattern_cards + header.value_cards; body.records() < cards) {
    throw body.wrong_count(body.records(), cards, "lines of data", 2);
  }
  const bool narrow =
      has_narrow_ids(std::max({header.indices.items, header.shape.rows, header.shape.columns}));
  entries = narrow ? join(source, header, entries.take<std::uint32_t>(), pointers.take<GlobalId>())
                   : join(source, header, entries.take<GlobalId>(), pointers.take<GlobalId>());
  return assemble(source, header.shape, std::move(entries), options.side);
}

}  // namespace motley
