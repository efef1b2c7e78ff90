// Rows of numbers that may have a sign or a fraction.
#pragma once

#include <filesystem>

#include "codes/core/parameter.hpp"
#include "sim/text/json.hpp"

namespace fecsim::text {

// Each is below 2^31 in size.
Integers whole_numbers_in(std::string_view row);

// Replaces a file name by the rows that it holds, and a row that is a string by the list of its numbers.
void spell_out_rows(Json& json, const std::string& place, const std::filesystem::path& folder);

}  // namespace fecsim::text
