#include "sim/text/number_rows.hpp"

#include "sim/text/cells.hpp"
#include "sim/text/number.hpp"
#include "sim/text/rows.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim::text {
namespace {

template <class Visit>
void for_each_number(std::string_view row, const Visit& visit) {
  Cells cells(row);
  while (const std::optional<std::string_view> cell = cells.next()) {
    require_row_length(cells.count(), kMaxSparseLength);
    const std::optional<Decimal> number = Decimal::parse(*cell);
    if (!number)
      refuse("{} is not a number{}", in_quotes(*cell),
             *cell == "-" ? "; write -1 for a zero block" : likely_cause(*cell));
    visit(*number, *cell);
  }
  cells.require_one_separator();
}

Json row_of_numbers(std::string_view row) {
  Json::List list;
  for_each_number(row, [&](const Decimal& number, std::string_view cell) {
    const std::optional<double> value = number.to_double();
    if (!value) refuse("{} is out of range", in_quotes(cell));
    list.push_back({Json::Number{fmt::format("{}", *value)}});
  });
  ReadingQuota::spend(ReadingQuota::json_values, list.size());
  return {std::move(list)};
}

}  // namespace

Integers whole_numbers_in(std::string_view row) {
  Integers numbers;
  for_each_number(row, [&](const Decimal& number, std::string_view cell) {
    const Wide value = number.in_units();
    if (!number.is_whole() || value > INT32_MAX || value < -INT32_MAX)
      refuse("{} is not a whole number below 2^31", in_quotes(cell));
    numbers.push_back(static_cast<int64_t>(value));
  });
  return numbers;
}

void spell_out_rows(Json& json, const std::string& place, const std::filesystem::path& folder) {
  if (const auto* name = json.as<std::string>()) {
    json = read_named_file(place, folder, *name, [](const std::filesystem::path& file) {
      Json::List rows;
      read_rows(read_text_file(file), [&](const TextRow& row) { rows.push_back(row_of_numbers(row.text)); });
      return Json{std::move(rows)};
    });
  }
  auto* rows = json.as<Json::List>();
  for (size_t i = 0; rows != nullptr && i < rows->size(); ++i) {
    if (const auto* row = (*rows)[i].as<std::string>())
      (*rows)[i] = at_place(place_of(place, i), [&] { return row_of_numbers(*row); });
  }
}

}  // namespace fecsim::text
