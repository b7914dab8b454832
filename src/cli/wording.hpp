// Figures as people like to read them.
#pragma once

#include <string>

#include "io/input/input.hpp"

namespace motley::cli {

std::string with_commas(std::uint64_t number);

// "1 rank", "2,048 ranks"; the plural is the singular and an s unless given.
std::string counted(std::uint64_t number, std::string_view singular, std::string_view plural = {});

std::string duration(double seconds);

// One line: the graph's sizes, what was dropped, and how it was read.
std::string describe_input(const std::string& source, const Input& input);

}  // namespace motley::cli
