// The lines after a header, parsed by all ranks and threads. Each round's text is cut into pieces, whose
// lines and records are counted first. So a parser knows where in the file its piece is, and the error
// reported is always the file's first.
#pragma once

#include <functional>

#include "graph/build/pairs.hpp"
#include "io/bytes/source.hpp"
#include "io/text/scanner.hpp"

namespace motley {

inline Scanner scan_head(const Source& source) { return {source.head(), source.name()}; }

struct Piece {
  Scanner lines;
  std::uint64_t first_record;
  std::size_t index;  // within this rank's round
  std::uint64_t records;
};

// Calls parse(i) for each of some pieces, on all threads, and throws the error of the first.
void for_pieces(std::size_t count, const std::function<void(std::size_t)>& parse);

class Body {
 public:
  // How many records some lines hold. Without one, each line is a record.
  using Counter = std::function<std::uint64_t(Scanner)>;
  using Parser = std::function<void(const Piece&, PairList&)>;

  // The body starts where the scanner of the head stands.
  Body(Source& source, const Scanner& head, Counter counter = {});

  // Collective. Moves to the next round; false at the end.
  bool next();

  // The pairs that the parser makes of each piece of this round.
  std::span<PairList> parse(const Parser& parser);

  // Collective. The pairs of all rounds.
  template <class Pile = PairPile>
  Pile parse_all(const Parser& parser, Pile pile = Pile()) {
    while (next()) pile.append(parse(parser));
    return pile;
  }

  std::size_t pieces() const { return pieces_.size(); }
  std::span<Piece> round() { return pieces_; }

  // So far, over all ranks.
  std::uint64_t records() const { return records_; }
  std::uint64_t last_line() const { return last_line_; }

  template <class... Args>
  Error error_at_end(fmt::format_string<Args...> text, Args&&... args) const {
    return error_at(source_.name(), last_line_, text, std::forward<Args>(args)...);
  }

  // The error for a body that does not hold as many `things` as a line of the header declares.
  Error wrong_count(std::uint64_t found, std::uint64_t declared, std::string_view things,
                    std::uint64_t header_line) const;

 private:
  Source& source_;
  Counter counter_;
  std::uint64_t last_line_;
  std::uint64_t records_ = 0;
  std::vector<Piece> pieces_;
  std::vector<PairList> lists_;
};

}  // namespace motley
