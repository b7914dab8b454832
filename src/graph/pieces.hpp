// Lists in pieces of up to kPiece entries and rows. A flat loop over a piece has no row ends to mispredict,
// and leaves its results in the first-level cache, where each row's part of them takes a few vector steps.
#pragma once

#include <array>

#include "graph/lists.hpp"

namespace motley {

inline constexpr std::size_t kPiece = 1024;

// Whole rows, or a slice of one that is longer than a piece.
template <class OffsetType, class Id>
struct Piece {
  std::span<const Id> ids;
  Vertex first_row;
  std::size_t rows;
  const OffsetType* bounds;  // row i has the places from bounds[i] to bounds[i + 1], less bounds[0]
  bool goes_on;              // the row began in the piece before
};

template <class OffsetType, class Id>
class Pieces {
 public:
  Pieces(BasicLists<OffsetType, Id> lists, Vertex begin, Vertex end)
      : lists_(lists), row_(begin), end_(end), at_(lists.offsets[begin]) {}

  bool done() const { return row_ == end_; }

  Piece<OffsetType, Id> next() {
    const OffsetType* const offsets = lists_.offsets + row_;
    const bool goes_on = at_ > offsets[0];
    std::size_t rows = goes_on ? 0 : std::min<std::size_t>(usual_, end_ - row_);
    if (!goes_on && offsets[rows] - at_ - kPiece / 2 > kPiece / 2) {
      rows = rows_that_fit();
      usual_ = rows - rows / 8;
    }
    // These lie too far ahead for the processor to see them coming.
    for (std::size_t i = 0; i < rows; i += kCacheLine / sizeof(OffsetType))
      __builtin_prefetch(offsets + kPiece + i);
    slice_ = {at_, static_cast<OffsetType>(
                       at_ + std::min<Offset>(offsets[std::max<std::size_t>(rows, 1)] - at_, kPiece))};
    const Piece<OffsetType, Id> piece{{lists_.targets + at_, lists_.targets + slice_[1]},
                                      row_,
                                      std::max<std::size_t>(rows, 1),
                                      rows > 0 ? offsets : slice_.data(),
                                      goes_on};
    at_ = slice_[1];
    row_ += static_cast<Vertex>(at_ == offsets[piece.rows] ? piece.rows : 0);
    return piece;
  }

 private:
  std::size_t rows_that_fit() const {
    std::size_t rows = 0;
    for (std::size_t step = kPiece / 2, most = end_ - row_; step > 0; step /= 2) {
      const std::size_t more = std::min(rows + step, most);
      rows = lists_.offsets[row_ + more] - at_ <= kPiece ? more : rows;
    }
    return rows;
  }

  BasicLists<OffsetType, Id> lists_;
  Vertex row_;
  Vertex end_;
  OffsetType at_;
  std::size_t usual_ = 0;  // so many rows mostly fill half of a piece or more, which spares the search
  std::array<OffsetType, 2> slice_{};
};

}  // namespace motley
