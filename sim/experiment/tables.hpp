// Lists and rows of numbers in an experiment, given inline or in a file.
#pragma once

#include <filesystem>

#include "codes/core/parameter.hpp"
#include "sim/text/json.hpp"
#include "sim/text/table.hpp"

namespace fecsim::experiment {

using namespace text;

// Of a table with several named columns, the one that has a name that is `wanted`.
std::optional<size_t> column_named(const Table& table, const Cells& wanted);
int64_t integer_at(std::string_view row, size_t column);

// The rows are joined, so a list may be a row, a column, or wrapped. Of several named columns, it is `name`.
Integers integers_in(const Table& table, const std::string& name);
RealRows rows_in(const Table& table, const Parameter& parameter);

// Each replaces a file's name, or any other spelling, by plain lists of numbers.
void spell_out_integers(const Parameter& parameter, Json& json, const std::string& place,
                        const std::filesystem::path& folder);
void spell_out_rows(const Parameter& parameter, Json& json, const std::string& place,
                    const std::filesystem::path& folder);

}  // namespace fecsim::experiment
