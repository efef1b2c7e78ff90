#include "sim/experiment/matrices.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "sim/text/algebra.hpp"
#include "sim/text/cells.hpp"
#include "sim/text/fields.hpp"
#include "sim/text/matrix_file.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/text/sparse_formats.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim::experiment {
namespace {

Word read_row(const Json& json, const std::string& place) {
  if (const auto* text = json.as<std::string>()) {
    return at_place(place, [&] { return parse_row(with_integer_entries(*text), LoneDigits::separate); });
  }
  const auto* list = json.as<Json::List>();
  if (!list) refuse_kind(json, place, R"(a row such as "1011" or [1, 0, 1, 1])");
  at_place(place, [&] { require_row_length(list->size()); });
  Word row;
  for (const Json& entry : *list) {
    // Spelling out its place would take longer than reading the usual entry.
    const auto* number = entry.as<Json::Number>();
    const bool is_one_digit = number && number->text.size() == 1;
    row.push_back(is_one_digit ? number->text[0] - '0'
                               : static_cast<Symbol>(read_integer(entry, place_of(place, row.size()), 0, kMaxSymbol)));
  }
  return row;
}

void spend_entries(const Matrix& matrix, const std::string& place) {
  at_place(place, [&] { ReadingQuota::spend(ReadingQuota::held_entries, matrix.rows() * matrix.columns()); });
}

bool is_binary(const Matrix& matrix) {
  for (size_t i = 0; i < matrix.rows(); ++i) {
    if (std::ranges::any_of(matrix[i], [](Symbol entry) { return entry > 1; })) return false;
  }
  return true;
}

Json row_json(WordView row, bool binary) {
  if (binary) {
    std::string digits(row.size(), '0');
    std::ranges::transform(row, digits.begin(), [](Symbol bit) { return static_cast<char>('0' + bit); });
    return {std::move(digits)};
  }
  // Alone in a string, 12 would be read as two entries.
  if (row.size() == 1) return {Json::List{Json{Json::Number{std::to_string(row[0])}}}};
  return {fmt::format("{}", fmt::join(row, " "))};
}

Word read_numbers(const Json& json, const std::string& place, size_t most, const char* wanted) {
  Word row;
  if (const auto* list = json.as<Json::List>()) {
    for (const Json& entry : *list) row.push_back(read_integer(entry, place, 0, most));
  } else if (const auto* text = json.as<std::string>()) {
    if (!trimmed(*text).empty())
      row = at_place(place, [&] { return parse_row(*text, LoneDigits::one_number, most + 1); });
  } else {
    refuse_kind(json, place, wanted);
  }
  return row;
}

Word read_columns(const Json& json, const std::string& place, size_t columns) {
  Word row = read_numbers(json, place, columns - 1, R"(the columns of a row's ones, such as "0 2 5")");
  std::ranges::sort(row);
  if (!row.empty() && row.back() >= columns)
    throw InputError(place, fmt::format("there is no column {}; they run from 0 to {}", row.back(), columns - 1));
  if (const auto twice = std::ranges::adjacent_find(row); twice != row.end())
    throw InputError(place, fmt::format("column {} is listed twice; keep one", *twice));
  return row;
}

// Each row's are in the order in which its columns are listed.
LargerEntries read_elements(const Json& json, const std::string& place, const Json::List& rows) {
  const auto* lists = json.as<Json::List>();
  if (lists == nullptr || lists->size() != rows.size())
    refuse_kind(json, place, fmt::format(R"(a list for each of the {} rows, such as "1 7 3")", rows.size()));
  LargerEntries larger;
  for (size_t i = 0; i < rows.size(); ++i) {
    const std::string own_place = place_of(place, i);
    const Word columns = read_numbers(rows[i], own_place, kMaxSparseLength, "");
    const Word elements = read_numbers((*lists)[i], own_place, kMaxSymbol, R"(a row's elements, such as "1 7 3")");
    if (elements.size() != columns.size() || weight(elements) != columns.size())
      throw InputError(own_place,
                       fmt::format("this row has {} columns; give each an element that is not 0", columns.size()));
    for (size_t j = 0; j < columns.size(); ++j) {
      if (elements[j] > 1) larger.push_back({i, columns[j], elements[j]});
    }
  }
  return larger;
}

GivenChecks read_lists(const Json& json, const std::string& place) {
  check_keys(json, place, {"columns", "rows", "elements", "punctured"});
  const Json* width = json.find("columns");
  const Json* given = json.find("rows");
  if (width == nullptr || given == nullptr || given->as<Json::List>() == nullptr)
    refuse_kind(json, place, R"(a matrix such as {"columns": 4, "rows": ["0 1", "1 2 3"]})");
  const auto columns = static_cast<size_t>(read_integer(*width, place_of(place, "columns"), 1, kMaxSparseLength));
  const std::string rows_place = place_of(place, "rows");
  check_filled(*given->as<Json::List>(), rows_place);
  std::vector<SparseMatrix::Indices> rows;
  for (const Json& row : *given->as<Json::List>())
    rows.push_back(read_columns(row, place_of(rows_place, rows.size()), columns));
  const Json* punctured = json.find("punctured");
  const Word unsent = punctured != nullptr ? read_columns(*punctured, place_of(place, "punctured"), columns) : Word();
  GivenChecks checks{SparseMatrix(columns, std::move(rows)), {unsent.begin(), unsent.end()}};
  const Json* elements = json.find("elements");
  if (elements == nullptr) return checks;
  const LargerEntries larger = read_elements(*elements, place_of(place, "elements"), *given->as<Json::List>());
  return at_place(place, [&] { return with_elements(std::move(checks), larger); });
}

GivenChecks read_any_form(Json& json, const std::string& place, const std::filesystem::path& folder) {
  if (json.as<Json::Object>() != nullptr) return read_lists(json, place);
  if (const auto* name = json.as<std::string>(); name != nullptr && !name->empty())
    return read_named_file(place, folder, *name, read_sparse_file);
  const Matrix dense = read_matrix(json, place, folder);
  return at_place(place, [&] { return sparse_form(dense); });
}

}  // namespace

Matrix read_matrix(Json& json, const std::string& place, const std::filesystem::path& folder) {
  if (const auto* name = json.as<std::string>(); name && !name->empty()) {
    Matrix matrix = read_named_file(place, folder, *name, read_matrix_file);
    spend_entries(matrix, place);
    json = matrix_json(matrix);
    return matrix;
  }
  const auto* rows = json.as<Json::List>();
  if (!rows) refuse_kind(json, place, R"(a list of rows such as ["101", "011"], or a file name)");
  check_filled(*rows, place);
  Matrix matrix;
  for (size_t i = 0; i < rows->size(); ++i) {
    const std::string row_place = place_of(place, i);
    const Word row = read_row((*rows)[i], row_place);
    if (row.empty()) refuse_kind((*rows)[i], row_place, "a row with some entries");
    if (i == 0) {
      matrix = at_place(place, [&] { return Matrix(rows->size(), row.size()); });
      spend_entries(matrix, place);
    }
    if (row.size() != matrix.columns()) {
      throw InputError(row_place, fmt::format("{} has {} entries, but the first row has {}; make the rows equally long",
                                              shown((*rows)[i]), row.size(), matrix.columns()));
    }
    std::ranges::copy(row, matrix[i].begin());
  }
  return matrix;
}

Json matrix_json(const Matrix& matrix) {
  const bool binary = is_binary(matrix);
  Json::List rows;
  for (size_t i = 0; i < matrix.rows(); ++i) rows.push_back(row_json(matrix[i], binary));
  return {std::move(rows)};
}

GivenChecks read_sparse_matrix(Json& json, const std::string& place, const std::filesystem::path& folder) {
  GivenChecks checks = read_any_form(json, place, folder);
  at_place(place, [&] {
    require_sparse_size(checks.matrix.rows(), checks.matrix.columns());
    require_few_ones(checks.matrix.ones());
    ReadingQuota::spend(ReadingQuota::held_entries, checks.matrix.ones());
  });
  json = sparse_json(checks);
  return checks;
}

Json sparse_json(const GivenChecks& checks) {
  const auto spaced = [](const auto& numbers) { return Json{fmt::to_string(fmt::join(numbers, " "))}; };
  Json::List rows;
  for (size_t i = 0; i < checks.matrix.rows(); ++i) rows.push_back(spaced(checks.matrix[i]));
  Json json{Json::Object{}};
  json.set("columns", {Json::Number{std::to_string(checks.matrix.columns())}});
  json.set("rows", {std::move(rows)});
  Json::List elements;
  for (size_t i = 0; i < checks.matrix.rows() && !checks.elements.empty(); ++i)
    elements.push_back(spaced(WordView(checks.elements).subspan(checks.matrix.starts()[i], checks.matrix[i].size())));
  if (!elements.empty()) json.set("elements", {std::move(elements)});
  if (!checks.punctured.empty()) json.set("punctured", spaced(checks.punctured));
  return json;
}

}  // namespace fecsim::experiment
