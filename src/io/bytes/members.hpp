// Which file of an archive is the graph.
#pragma once

#include <string>
#include <vector>

namespace motley {

// 0 for a file that is surely no graph; more is likelier.
int member_score(const std::string& path);

// A score at which there is no need to look further, and the least that a pipe's first pass accepts.
inline constexpr int kSureMember = 5;
inline constexpr int kFairMember = 2;

// Whether `wanted` is the member's path or its last part.
bool is_member(const std::string& path, const std::string& wanted);

// The one likeliest file. Throws, listing them, if there is none or a tie.
std::string best_member(const std::string& archive, const std::vector<std::string>& paths);

std::string list_members(const std::vector<std::string>& paths);

}  // namespace motley
