#pragma once

#include <string>

#include "pipeline/job.hpp"

namespace motley::cli {

// A few lines for people.
std::string summary(const ColorJob& job, const ColorOutcome& outcome);

// Collective. The JSON report on rank 0, and nothing on the others.
std::string json_report(Comm& comm, const ColorJob& job, const ColorOutcome& outcome);

}  // namespace motley::cli
