#pragma once

#include <string>
#include <string_view>

namespace motley {

bool is_ascii(std::string_view text);

// Text that is mostly not UTF-8 is taken for Windows-1252, and so is a stray byte in text that is.
std::string as_utf8(std::string_view text);

// The composed form (NFC) of UTF-8, in which names that Unicode holds to be the same are equal. `compatible`
// also folds ligatures, wide letters and the like (NFKC).
std::string composed(std::string_view text, bool compatible = false);

// A name without what one hardly sees in it: unusual spaces and glyphs, invisible characters, separators of
// thousands.
std::string skeleton_of(std::string_view name);

void append_character(std::string& out, char32_t code);

}  // namespace motley
