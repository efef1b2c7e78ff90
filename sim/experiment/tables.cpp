#include "sim/experiment/tables.hpp"

#include "sim/experiment/points.hpp"
#include "sim/experiment/polynomials.hpp"
#include "sim/experiment/value.hpp"
#include "sim/text/fields.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/text/sparse_formats.hpp"
#include "sim/text/text_file.hpp"
#include "sim/text/title.hpp"

namespace fecsim::experiment {
namespace {

// A mask is read in the order of its rows, which may have been sorted by reliability.
void require_order(const Cells& positions) {
  const auto is_whole = [](const std::string& cell) { return integer_in(cell).has_value(); };
  const auto is_large = [](const std::string& cell) { return integer_in(cell) > 1; };
  if (std::ranges::all_of(positions, is_whole) && std::ranges::any_of(positions, is_large) && !counts_up(positions))
    refuse("the first column is out of order; sort the rows by it if it holds the positions, and otherwise remove it");
}

Reals reals_in(std::string_view row, bool is_only_row) {
  Reals reals;
  for (const std::string& cell : cells_of(row)) {
    // On its own, 1,0;0,1 could also be two rows.
    const std::optional<double> real =
        is_only_row && cell.find(',') != std::string::npos ? std::nullopt : real_in(cell);
    if (!real) refuse_cell(cell, reals.size(), "should be a number");
    reals.push_back(*real);
  }
  return reals;
}

Reals row_of(const Parameter& parameter, std::string_view row, bool is_only_row) {
  if (parameter.kind == Parameter::Kind::points) return point_in(row);
  if (parameter.kind != Parameter::Kind::shifts) return reals_in(row, is_only_row);
  const Integers shifts = shifts_in(row);
  return {shifts.begin(), shifts.end()};
}

// A list such as ["Q,I", "1,3", "-1,3"], which is how a DataFrame arrives.
std::optional<std::string> headed_rows(const Json& json) {
  if (json.as<Json::List>() == nullptr) return std::nullopt;
  std::string table;
  for (const Json& row : *json.as<Json::List>()) {
    const auto* text = row.as<std::string>();
    if (text == nullptr || (table.empty() && (delimiter_of(*text) == ' ' || !is_title(*text)))) return std::nullopt;
    table += *text + '\n';
  }
  return table.empty() ? std::nullopt : std::optional(table);
}

}  // namespace

std::optional<size_t> column_named(const Table& table, const Cells& wanted) {
  if (table.headings().empty() || table.size() < 2 || table[0].size() > kMaxRowBytes) return std::nullopt;
  const Heading& heading = table.headings()[0];
  const size_t columns = cells_of(table[0]).size();
  const Cells names = table.names_in(heading, columns);
  if (columns < 2 || names.size() != columns) return std::nullopt;
  const auto found = std::ranges::find_first_of(names, wanted);
  // Words set apart by blanks may well be a title.
  const bool is_delimited = delimiter_of(heading.text) != ' ';
  if (found != names.end() && (is_delimited || (found != names.begin() && counts_up(table.first_column()))))
    return found - names.begin();
  if (heading.is_comment || !is_delimited) return std::nullopt;
  refuse(
      R"(line {}: which of these columns is the list? Call it "{}", or remove the header if it runs through them all)",
      heading.line, wanted[0]);
}

int64_t integer_at(std::string_view row, size_t column) {
  Cells cells = cells_of(row, column);
  cells.resize(column + 1);
  const std::optional<int64_t> number = integer_in(cells[column]);
  if (!number) refuse_cell(cells[column], column, "should be a whole number", "a number");
  return *number;
}

Integers integers_in(const Table& table, const std::string& name) {
  // No position has so many digits.
  const auto is_mask = [](std::string_view row) {
    return CharacterSet("01").covers(row) && (row.size() > 7 || row[0] == '0');
  };
  const std::optional<size_t> column = column_named(table, {name});
  Integers list;
  size_t widest = 0;
  table.for_each_row([&](size_t, std::string_view row) {
    const size_t before = list.size();
    if (column) {
      list.push_back(integer_at(row, *column));
    } else if (is_mask(table[0]) && table[0].size() > 1) {
      std::ranges::copy(parse_row(row, LoneDigits::separate, kMaxSparseLength), std::back_inserter(list));
    } else {
      std::ranges::copy(whole_numbers_in(row), std::back_inserter(list));
    }
    widest = std::max(widest, list.size() - before);
    ReadingQuota::spend(ReadingQuota::json_values, list.size() - before);
  });
  const bool is_full = list.size() == widest * table.size();
  const bool has_positions = std::ranges::max(list) > 1;
  if (!has_positions) require_order(table.index());
  if (!has_positions && column.value_or(0) > 0) require_order(table.first_column());
  // AFF3CT puts the number of lists above the length of each.
  for (size_t row = 0; row < 2 && row + 1 < table.size() && table.is_bare() && widest > 1 && has_positions; ++row) {
    if (integer_in(table[row]) == static_cast<int64_t>(list.size() - row - 1))
      refuse(
          "line {}: this could count the list, or be part of it; start it with # for the one, and for the other put "
          "all on one line",
          table.line(row));
  }
  if (is_full && has_positions && (widest == 2 || (table.size() == 2 && delimiter_of(table[0]) != ' ')))
    table.refuse_other_readings(widest);
  if (table.is_bare() && widest == 1 && has_positions && list[0] == 0 && std::ranges::count(list, 0) > 1)
    refuse(
        "line {}: this 0 could be the name of the column, or the first of the list; start it with # for the one, and "
        "for the other put all on one line",
        table.line(0));
  return list;
}

RealRows rows_in(const Table& table, const Parameter& parameter) {
  if (parameter.kind == Parameter::Kind::points) return points_in(table);
  RealRows rows;
  table.for_each_row([&](size_t index, std::string_view row) {
    const size_t entries = rows.emplace_back(row_of(parameter, row, table.size() == 1)).size();
    ReadingQuota::spend(ReadingQuota::json_values, entries);
    table.require_width(index, entries, rows[0].size());
  });
  table.refuse_other_readings(rows[0].size(), parameter.kind == Parameter::Kind::shifts ? 2 : 3);
  return rows;
}

void spell_out_integers(const Parameter& parameter, Json& json, const std::string& place,
                        const std::filesystem::path& folder) {
  const auto* digits = parameter.may_be_mask ? json.as<Json::Number>() : nullptr;
  if (digits != nullptr && digits->text.size() > 7 && CharacterSet("01").covers(digits->text))
    json = {std::string(digits->text)};
  if (const auto* name = json.as<std::string>()) {
    const auto read = [&](std::string_view text) { return integers_in(Table(text), parameter.name); };
    const bool is_inline = CharacterSet("0123456789, ").covers(*name) && !row_content(*name).empty();
    json = integers_json(is_inline ? at_place(place, [&] { return read(*name); })
                                   : read_named_table(place, folder, *name, read));
  }
  auto* list = json.as<Json::List>();
  for (size_t i = 0; list != nullptr && i < list->size(); ++i) {
    if (const bool* flag = (*list)[i].as<bool>(); flag != nullptr && parameter.may_be_mask)
      (*list)[i] = {Json::Number{*flag ? "1" : "0"}};
  }
}

void spell_out_rows(const Parameter& parameter, Json& json, const std::string& place,
                    const std::filesystem::path& folder) {
  if (const auto* name = json.as<std::string>()) {
    json = to_json(parameter, read_named_table(place, folder, *name,
                                               [&](std::string_view text) { return rows_in(Table(text), parameter); }));
  }
  if (const std::optional<std::string> table =
          parameter.kind == Parameter::Kind::points ? headed_rows(json) : std::nullopt)
    json = to_json(parameter, at_place(place, [&] { return points_in(Table(*table)); }));
  auto* rows = json.as<Json::List>();
  const auto is_complex = [](const Json& row) {
    return row.as<std::string>() && row.as<std::string>()->find_first_of("ij") != std::string::npos;
  };
  const bool has_complex =
      parameter.kind == Parameter::Kind::points && rows != nullptr && std::ranges::any_of(*rows, is_complex);
  for (size_t i = 0; rows != nullptr && i < rows->size(); ++i) {
    at_place(place_of(place, i), [&] {
      Json& row = (*rows)[i];
      if (const auto* text = row.as<std::string>()) row = reals_json(row_of(parameter, in_plain_signs(*text), true));
      if (has_complex && row.as<Json::Number>()) row = {Json::List{row}};
      if (has_complex && row.as<Json::List>() && row.as<Json::List>()->size() == 1)
        row.as<Json::List>()->push_back({Json::Number{"0"}});
      if (parameter.kind != Parameter::Kind::shifts || row.as<Json::List>() == nullptr) return;
      for (Json& entry : *row.as<Json::List>()) {
        const auto* text = entry.as<std::string>();
        if (entry.as<std::monostate>() || (text != nullptr && shifts_in(*text) == Integers{-1}))
          entry = {Json::Number{"-1"}};
      }
    });
  }
}

}  // namespace fecsim::experiment
